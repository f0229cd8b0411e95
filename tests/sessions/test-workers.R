alone <- in_new_r(sw_study(scenario, replicates = 400, seed = 1, threads = 1, keep = TRUE)[c("summary", "kept")])

test_that("a cluster of workers gives the same study, and reports progress", {
  found <- in_new_r({
    future::plan("multisession", workers = 2)
    amounts <- 0
    options(progressr.enable = TRUE)
    progressr::with_progress(handlers = progressr::handler_void(), withCallingHandlers(
      study <- sw_study(scenario, replicates = 400, seed = 1, keep = TRUE),
      progression = function(step) amounts <<- c(amounts, step$amount[step$type == "update"])
    ))
    used <- future::value(future::future(isNamespaceLoaded("rJava")))
    list(study = study[c("summary", "kept")], used = used, amounts = amounts)
  })
  expect_identical(found$study, alone)
  expect_true(found$used)
  expect_equal(sum(found$amounts), 1000)
  expect_gt(sum(found$amounts > 0), 4)
})

test_that("a worker that dies in the middle of a range changes nothing", {
  for (victim in 1:2) {
    found <- in_new_r(victim = victim, {
      workers <- parallel::makeCluster(2)
      parallel::clusterEvalQ(workers[victim], {
        trace("run_range", where = asNamespace("ctwedge"), print = FALSE, quote({
          Sys.setenv(RANGES = paste0(Sys.getenv("RANGES"), "."))
          if (Sys.getenv("RANGES") == "..") tools::pskill(Sys.getpid(), tools::SIGKILL)
        }))
      })
      future::plan("cluster", workers = workers)
      said <- NULL
      study <- withCallingHandlers(
        sw_study(scenario, replicates = 400, seed = 1, keep = TRUE, chunks = 100),
        ctwedge_warning = function(note) said <<- conditionMessage(note)
      )
      list(study = study[c("summary", "kept")], said = said)
    })
    expect_identical(found$study, alone)
    expect_match(found$said, "worker was lost")
  }
})

test_that("future.batchtools gives the same study", {
  skip_if_not_installed("future.batchtools")
  found <- in_new_r(folder = withr::local_tempdir(), {
    setwd(folder)
    options(future.delete = FALSE)
    future::plan(future.batchtools::batchtools_local)
    study <- sw_study(scenario, replicates = 400, seed = 1, keep = TRUE, chunks = 2)
    list(study = study[c("summary", "kept")], jobs = dir.exists(".future"))
  })
  expect_identical(found$study, alone)
  expect_true(found$jobs)
})

test_that("a study that is killed, twice, resumes to the identical result", {
  folder <- withr::local_tempdir()
  command <- file.path(root, "bin/ctwedge")
  arguments <- c("study", file.path(root, "data/example-study.json"), "--format", "csv", "--replicates", "1500")
  expected <- processx::run(command, arguments)$stdout
  for (parts in c(2, 5)) {
    process <- processx::process$new(command, c(arguments, "--checkpoint", folder, "--threads", "1"))
    wait_until(function() length(list.files(folder, "^part")) >= parts)
    expect_true(process$kill())
  }
  expect_identical(processx::run(command, c(arguments, "--checkpoint", folder))$stdout, expected)
})
