# Laws about what users are shown: the same figures in each front end, and advice that can be followed.

# A case as a file of plain columns can hold it, with the keys that name its outcome and covariates.
in_columns <- function(case) {
  covariates <- intersect(all.vars(case$formula[[3]]), c("age", "sex"))
  outcome <- case$formula[[2]]
  case <- vary(case, formula = stats::reformulate(c("1", covariates), outcome))
  case$keys <- c(case$arguments, outcome = "y", if (length(covariates) > 0) list(covariates = covariates))
  if (case$kind == "time") {
    case$data <- cbind(case$data, until = eval(outcome[[2]], case$data), died = 1 * eval(outcome[[3]], case$data))
    case$keys[c("outcome", "follow_up")] <- c("died", "until")
  }
  case
}

# The command line calls the Java library directly, so it stands for Java too.
law_command_line <- function() {
  case <- in_columns(draw_case())
  file <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(case$data, file, row.names = FALSE)
  flag <- function(value, name) {
    if (!is.null(names(value))) value <- paste0(names(value), "=", value)
    paste0("--", chartr("_", "-", name), if (!isTRUE(value)) paste0("=", paste(value, collapse = ",")))
  }
  table <- one_of(c("effects", "effects", "margins"))
  arguments <- c(case$keys, format = "csv", if (table == "margins" && case$kind == "time") list(at = 20))
  flags <- c(unlist(Map(flag, arguments, names(arguments))), paste0("--show=", table))
  expected <- tryCatch(
    if (table == "effects") sw_effect(fit_case(case)) else margins_of(fit_case(case), case),
    ctwedge_input_error = identity
  )
  printed <- system2("bin/ctwedge", c("fit", shQuote(c(file, flags))), stdout = TRUE, stderr = FALSE)
  demand(is_refusal(expected) == !is.null(attr(printed, "status")), "only one front end refuses")
  if (is_refusal(expected)) stop(expected)
  found <- utils::read.csv(text = printed)
  demand(identical(found$term, expected$term) && identical(found$vcov, expected$vcov), "the terms differ")
  demand_same_table(found, expected, paste("the command line's", table))
}

# A row of the table of results, from a fit or from an analysis file, and that fit's own figures.
law_results <- function() {
  case <- in_columns(vary(draw_case(), by = NULL, shared_trend = NULL))
  fit <- fit_case(case)
  asked <- c(list(vcov = case$vcov, level = one_of(c(0.95, 0.9))), if (case$kind == "time") list(at = 20))
  effect <- utils::tail(sw_effect(fit, asked$vcov, level = asked$level), 1)
  row <- if (sometimes(0.5)) {
    do.call(sw_results, c(list(list(y = fit)), asked))
  } else {
    sw_analyse(list(format = 1, outcomes = list(c(case$keys, asked))), case$data)
  }
  if (!is.na(row$problem)) conclude("refused", row$problem)
  limits <- c("estimate", "conf.low", "conf.high")
  ratio <- grepl("ratio", row$measure)
  near <- function(found, expected, what) {
    demand_equal(found, expected, what, max(expected$conf.high - expected$conf.low, 1e-3, na.rm = TRUE), search_noise)
  }
  demand_equal(row$p.value, effect$p.value, "the p-value of the results", 1, search_noise)
  if (ratio && isTRUE(effect$conf.high - effect$conf.low > 500)) conclude("refused", "the ratio's limits overflow")
  near(if (ratio) log(as.data.frame(row)[limits]) else row[limits], effect[limits], "the effect of the results")
  if (is.na(row$difference) || !ratio) return()
  margins <- margins_of(fit, case, vcov = asked$vcov, level = asked$level)
  absolute <- row[c("difference", "difference.low", "difference.high")]
  near(absolute, margins[margins$term == "difference", limits], "the absolute effect of the results")
}

law_report <- function() {
  fit <- fit_case(draw_case())
  file <- withr::local_tempfile(fileext = ".html")
  sw_report(fit, file)
  text <- gsub("<svg.*?</svg>|<[^>]*>", " ", paste(readLines(file), collapse = " "), perl = TRUE)
  shown <- regmatches(text, gregexpr("[-\u2212]?[0-9]+[.][0-9]+", text))[[1]]
  half_unit <- 0.5001 * 10^-nchar(sub(".*[.]", "", shown))
  shown <- as.numeric(sub("\u2212", "-", shown))
  ratio <- observe(sw_effect(fit, exponentiate = TRUE))$value
  effect <- utils::tail(if (is_refusal(ratio)) sw_effect(fit) else ratio, 1)
  limits <- unlist(effect[c("estimate", "conf.low", "conf.high")])
  limits <- limits[is.finite(limits) & abs(limits) > 1e-3 & abs(limits) < 1e3]
  # A risk difference may be shown in percentage points.
  printed <- function(value) any(abs(shown - value) <= half_unit | abs(shown - 100 * value) <= half_unit)
  demand(all(vapply(limits, printed, NA)), "the report lacks the estimate or a confidence limit")
}

# The first value of an option that a message tells the user to use.
advice_in <- function(message) {
  remedy <- regmatches(message, regexpr("\\b(Use|Try|Give|Set|Choose)\\b.*", message))
  found <- list()
  places <- integer()
  for (name in intersect(names(catalogue$options), names(formals(sw_fit)))) {
    for (value in catalogue$options[[name]]$values) {
      place <- regexpr(paste0(name, "`?( =)? ['\"]\\Q", value, "\\E['\"]"), c(remedy, "")[1], perl = TRUE)
      if (place > 0 && is.null(found[[name]])) {
        found[[name]] <- value
        places <- c(places, place)
      }
    }
  }
  found[which.min(places)]
}

# Advice may lead to a second refusal, of another option, but never round in a circle.
law_advice <- function() {
  case <- draw_case(draw_model(valid = FALSE))
  tried <- character()
  repeat {
    result <- observe(fit_case(case))$value
    if (!is_refusal(result)) return()
    refusal <- conditionMessage(result)
    advice <- advice_in(refusal)
    if (length(advice) == 0) stop(result)
    demand(!refusal %in% tried, paste("following this advice leads back to it:", refusal))
    tried <- c(tried, refusal)
    case <- do.call(vary, c(list(case), advice))
  }
}
