heap <- quote({
  sw_design(4, 3)
  rJava::.jcall(rJava::.jcall("java/lang/Runtime", "Ljava/lang/Runtime;", "getRuntime"), "J", "maxMemory") / 2^20
})

test_that("a mistyped option is an error, after which Java still starts, with a heap of 1 GB", {
  found <- in_new_r(heap = heap, {
    wrong <- list("-Xmx4gb", "-Xmx1.5g", "-xmx4g", "-Xmx4g -Xss8m", "-Xmx4", c("-Xmx64m", "-Xms128m"), 4)
    said <- vapply(wrong, function(option) {
      withr::with_options(list(java.parameters = option), tryCatch(sw_design(4, 3), ctwedge_java_error = toString))
    }, "")
    options(java.parameters = NULL)
    list(said = said, heap = eval(heap))
  })
  expect_match(found$said, "cannot start with options.*-Xmx4g")
  expect_match(found$said[1], "'-Xmx4gb'")
  expect_match(found$said[6], "Initial heap size")
  expect_equal(found$heap, 1024, tolerance = 0.12)
})

test_that("the heap is never less than rJava's own default", {
  parameters <- ctwedge:::java_parameters
  expect_true("-Xmx1024m" %in% parameters(NULL, "-Xmx512m"))
  expect_true("-Xmx2048m" %in% parameters(NULL, "-Xmx2g"))
  expect_true("-Xmx1024m" %in% parameters(NULL, NULL))
  expect_equal(grep("Xmx", parameters("-Xmx64m", "-Xmx2g"), value = TRUE), "-Xmx64m")
})

test_that("workers get the session's heap", {
  found <- in_new_r(heap = heap, {
    options(java.parameters = "-Xmx300m")
    future::plan("cluster", workers = parallel::makeCluster(1))
    sw_study(scenario, replicates = 4, seed = 1)
    future::value(future::future(heap, substitute = FALSE, globals = FALSE, packages = "ctwedge"))
  })
  expect_equal(found, 300, tolerance = 0.12)
})

test_that("R CMD check limits Java to two cores, whoever started it", {
  cores <- function(limit) {
    in_new_r(env = c("_R_CHECK_LIMIT_CORES_" = limit), {
      rJava::.jinit(parameters = "-XX:ActiveProcessorCount=8")
      sw_design(4, 3)
      rJava::.jcall("org/ctwedge/frontend/Work", "I", "cores")
    })
  }
  expect_equal(c(cores("TRUE"), cores("false")), c(2, 8))
})

test_that("a library and a file with accents work in the C locale", {
  folder <- file.path(withr::local_tempdir(), "biblioth\u00e8que")
  dir.create(folder)
  file.copy(find.package("ctwedge"), folder, recursive = TRUE)
  run <- function(...) {
    code <- paste(..., sep = "; ")
    callr::rscript(
      withr::local_tempfile(lines = code), libpath = c(folder, .libPaths()), env = c(LC_ALL = "C"), show = FALSE
    )$stdout
  }
  expect_equal(
    run("library(ctwedge)", "cat(nrow(sw_read(sw_example('disinvestment'))), Sys.getlocale('LC_CTYPE'))"), "84 C"
  )
  expect_equal(run("invisible(rJava::.jinit())", "cat(nrow(ctwedge::sw_design(4, 3)))"), "4")
})

test_that("any long work signals its progress, and can be left at any moment", {
  found <- in_new_r({
    fit <- sw_fit(y ~ 1, sw_simulate(update(scenario, design = sw_design(40, 9)), 1), "cluster", "trt", "period")
    share <- callCC(function(leave) {
      withCallingHandlers(sw_randomise(fit, reassignments = 99999), ctwedge_progress = function(step) {
        if (step$share > 0) leave(step$share)
      })
    })
    threads <- rJava::.jcall("java/lang/Thread", "Ljava/util/Map;", "getAllStackTraces")$keySet()$toString()
    list(share = share, threads = threads, rows = nrow(data))
  })
  expect_true(found$share > 0 && found$share < 1)
  expect_false(grepl("ctwedge", found$threads))
  expect_equal(found$rows, 400)
})

test_that("an option that Java does not know is an error before it starts, wherever it is set", {
  found <- in_new_r({
    attempt <- function() tryCatch(sw_design(4, 3), ctwedge_java_error = conditionMessage)
    c(
      withr::with_options(list(java.parameters = "-XX:+UseConcMarkSweepGC"), attempt()),
      withr::with_options(list(java.parameters = "-server"), attempt()),
      withr::with_envvar(c(JAVA_TOOL_OPTIONS = "-XX:+UseConcMarkSweepGC"), attempt())
    )
  })
  expect_match(found[1], "java.parameters.*Unrecognized VM option 'UseConcMarkSweepGC'")
  expect_match(found[2], "Unrecognized option: -server")
  expect_match(found[3], "JAVA_TOOL_OPTIONS.*Unrecognized VM option")
})

test_that("sizes in JAVA_TOOL_OPTIONS hold", {
  parameters <- function(...) grep("^-X[ms]", ctwedge:::java_parameters(NULL, "-Xmx512m", c(...)), value = TRUE)
  expect_equal(parameters("-Xmx4g", "-Xss16m"), "-Xss16m")
  expect_equal(parameters("-XX:MaxRAMPercentage=50"), "-Xss8m")
  expect_equal(parameters("-Xms64m"), c("-Xmx1024m", "-Xss8m"))
  expect_equal(in_new_r(heap = heap, env = c(JAVA_TOOL_OPTIONS = "-Xms2g"), eval(heap)), 2048, tolerance = 0.12)
})

test_that("loading rJava first leaves the heap at 1 GB, but the user may ask for rJava's size", {
  found <- in_new_r(heap = heap, {
    loadNamespace("rJava")
    eval(heap)
  })
  expect_equal(found, 1024, tolerance = 0.12)
  asked <- in_new_r(heap = heap, {
    options(java.parameters = "-Xmx512m")
    eval(heap)
  })
  expect_equal(asked, 512, tolerance = 0.12)
})

test_that("a path with an accent opens though a locale is not installed, under the user's garbage collector", {
  file <- file.path(withr::local_tempdir(), "donn\u00e9es.csv")
  file.copy(file.path(root, "data/example-recruitment.csv"), file)
  locale <- c(LC_ALL = "", LC_CTYPE = "C.UTF-8", LANG = "xx_XX.UTF-8")
  expect_equal(in_new_r(file = file, env = locale, nrow(sw_read(file))), length(readLines(file)) - 1)
  withr::local_envvar(c(locale, CTWEDGE_JAVA_OPTS = "-XX:+UseSerialGC"))
  said <- system2(file.path(root, "bin/ctwedge"), c("fit", shQuote(file), "--outcome y"), stdout = TRUE, stderr = FALSE)
  expect_match(said, "effect", all = FALSE)
})
