test_that("Java starts at first use, and a fork after that fails at once", {
  found <- in_new_r({
    early <- isNamespaceLoaded("rJava")
    size <- function(k) tryCatch(nrow(sw_design(4, 3)), ctwedge_error = conditionMessage)
    before <- parallel::mclapply(1:2, size, mc.cores = 2)
    list(early = early, before = before, here = size(), after = parallel::mclapply(1:2, size, mc.cores = 2))
  })
  expect_false(found$early)
  expect_equal(c(unlist(found$before), found$here), c(4, 4, 4))
  expect_match(unlist(found$after), "forked process.*multisession")
})

test_that("a fork also fails at once if another package started Java", {
  found <- in_new_r({
    rJava::.jinit()
    parallel::mclapply(1:2, function(k) tryCatch(sw_design(4, 3), error = conditionMessage), mc.cores = 2)
  })
  expect_match(unlist(found), "forked process")
})

test_that("Ctrl-C returns to R and leaves no thread running", {
  folder <- withr::local_tempdir()
  process <- in_new_r(start = callr::r_bg, folder = folder, {
    outcome <- tryCatch(
      sw_study(scenario, replicates = 1e8, seed = 1, checkpoint = folder), interrupt = function(stop) "stopped"
    )
    threads <- rJava::.jcall("java/lang/Thread", "Ljava/util/Map;", "getAllStackTraces")$keySet()$toString()
    list(outcome = outcome, threads = threads, rows = nrow(data))
  })
  withr::defer(process$kill())
  wait_until(function() length(list.files(folder, "^part")) > 4)
  process$interrupt()
  wait_until(function() !process$is_alive())
  found <- process$get_result()
  expect_equal(found[c("outcome", "rows")], list(outcome = "stopped", rows = 400L))
  expect_false(grepl("ctwedge", found$threads))
})

test_that("a full heap is an R error, and the session goes on", {
  found <- in_new_r({
    options(java.parameters = "-Xmx48m")
    huge <- data[rep(seq_len(400), 10000), ]
    list(
      inside = tryCatch(sw_simulate(update(scenario, size = 2e5), 1), ctwedge_memory_error = conditionMessage),
      crossing = tryCatch(
        sw_fit(y ~ 1, huge, "cluster", "trt", "period", "time"), ctwedge_memory_error = conditionMessage
      ),
      after = nobs(sw_fit(y ~ 1, data, "cluster", "trt", "period"))
    )
  })
  expect_match(c(found$inside, found$crossing), "limit of 4[0-9] MB.*java.parameters")
  expect_equal(found$after, 400)
})

test_that("a million distinct times fit in the default heap of an older rJava", {
  found <- in_new_r({
    options(java.parameters = "-Xmx512m")
    large <- sw_simulate(update(scenario, design = sw_design(20, 5), size = 10000), 1)
    sw_effect(sw_fit(y ~ 1, large, "cluster", "trt", "period", "time", correlation = "ctd"))
  })
  expect_lt(abs(found$statistic), 4)
})

test_that("a missing or old Java is explained", {
  folder <- withr::local_tempdir()
  dir.create(file.path(folder, "rJava", "R"), recursive = TRUE)
  writeLines(c("Package: rJava", "Version: 0.0.1"), file.path(folder, "rJava", "DESCRIPTION"))
  writeLines("", file.path(folder, "rJava", "NAMESPACE"))
  writeLines(".onLoad <- function(...) stop('libjvm.so: cannot open')", file.path(folder, "rJava", "R", "load.R"))
  install.packages(
    file.path(folder, "rJava"), folder_lib <- withr::local_tempdir(),
    repos = NULL, INSTALL_opts = "--no-test-load", quiet = TRUE
  )
  missing <- in_new_r(library = folder_lib, {
    .libPaths(c(library, .libPaths()))
    tryCatch(sw_design(4, 3), ctwedge_java_error = conditionMessage)
  })
  expect_match(missing, "libjvm.so.*JDK of version 17")
  versions <- in_new_r(vapply(c("1.8.0_402", "11.0.2", "16", "17.0.15", "21", "25-ea", "26+3"), function(version) {
    tryCatch(toString(ctwedge:::check_java_version(version, "here")), ctwedge_java_error = conditionMessage)
  }, ""))
  expect_equal(unname(nzchar(versions)), rep(c(TRUE, FALSE), 3:4))
  expect_match(versions[[1]], "found Java 1.8.0_402.*javareconf")
})

test_that("another package's versions of our libraries do no harm", {
  entries <- unzip(system.file("java", "ctwedge-r.jar", package = "ctwedge"), list = TRUE)$Name
  expect_equal(grep("^org/ctwedge/", grep("class$", entries, value = TRUE), invert = TRUE, value = TRUE), character())
  folder <- withr::local_tempdir()
  writeLines(
    "package org.apache.commons.math3.special; public class Beta { public static int theirs() { return 7; } }",
    file.path(folder, "Beta.java")
  )
  expect_equal(system2("javac", c("-d", shQuote(folder), shQuote(file.path(folder, "Beta.java")))), 0)
  found <- in_new_r(folder = folder, {
    rJava::.jinit(folder)
    effect <- sw_effect(sw_fit(y ~ 1, data, "cluster", "trt", "period"))
    list(effect = effect, theirs = rJava::.jcall("org/apache/commons/math3/special/Beta", "I", "theirs"))
  })
  expect_equal(found$effect$p.value, 2 * pt(-abs(found$effect$statistic), 6))
  expect_equal(found$theirs, 7)
})

test_that("calls work from as deep in R's stack as Shiny makes them", {
  depth <- in_new_r({
    # Newer releases of R take less stack for a call, and would reach their limit of calls first.
    options(expressions = 50000)
    descend <- function() if (Cstack_info()[["current"]] > 4e6) nrow(data) else tryCatch(descend(), none = identity)
    descend()
  })
  expect_equal(depth, 400)
})

test_that("locales, and paths with spaces and accents, change nothing", {
  locales <- withr::local_tempdir()
  expect_equal(system2("localedef", c("-i de_DE -f UTF-8", shQuote(file.path(locales, "de_DE.UTF-8")))), 0)
  folder <- file.path(withr::local_tempdir(), "mes donn\u00e9es")
  dir.create(folder)
  file <- file.path(folder, "\u00e9tude 1.csv")
  writeLines(sub("Ward", "\u75c5\u68df \u00e9", readLines(file.path(root, "data/example-recruitment.csv"))), file)
  run <- function(env, mark) {
    in_new_r(file = file, mark = mark, env = env, {
      options(OutDec = mark)
      fit <- sw_fit(y ~ 1, sw_read(file), correlation = "ctd")
      list(sw_effect(fit, df = 4.5), sw_influence(fit), attr(sw_power(scenario, alpha = 0.025), "description"))
    })
  }
  german <- run(
    c(LOCPATH = locales, LC_ALL = "de_DE.UTF-8", JAVA_TOOL_OPTIONS = "-Duser.language=de -Duser.country=DE"), ","
  )
  expect_identical(german, run(c(LC_ALL = "C.UTF-8"), "."))
  expect_equal(german[[2]]$cluster[1], "\u75c5\u68df \u00e9 A")
})
