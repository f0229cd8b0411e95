# A fit in print.

print_heading <- function(fit) {
  about <- fit$summary
  say(
    if (about$periods > 1) "Stepped wedge fit" else "Fit", " of ", outcome_name(fit$trial),
    method_in_words(fit), ": ", fit$description, "."
  )
  say(
    rows_in_words(fit, about$nobs), ", ", about$clusters, " clusters, ", periods_in_words(about$periods),
    ". Status: ", fit$status, "."
  )
  labels <- c(Intervention = fit[["treated"]], Event = fit[["event"]])
  labels <- labels[nzchar(labels)]
  if (length(labels) > 0) say(paste0(names(labels), ": ", labels, ".", collapse = " "))
}

# Objects that earlier releases saved do not say what their rows stand for.
rows_in_words <- function(x, observations) {
  if (is.null(x[["rows"]])) paste(format(observations, scientific = FALSE), "observations") else x[["rows"]]$words
}

method_in_words <- function(fit) {
  if (fit$summary$method == "pql") return(" by pseudo-likelihood")
  if (has_likelihood(fit)) paste(" by", toupper(fit$summary$method))
}

outcome_name <- function(trial) {
  if (is.null(trial[["follow_up"]])) trial$outcome$name else paste("the time to", trial$outcome$name)
}

periods_in_words <- function(periods) paste(periods, if (periods == 1) "period" else "periods")

print_table <- function(title, table) {
  cat("\n", title, ":\n", sep = "")
  print(table[names(table) != "measure"], digits = 4, row.names = FALSE)
}

print_effects <- function(fit, effects, ratios, interaction) {
  words <- effect_words(fit)
  print_table(if (words == "Effect") "Effect of the intervention" else words, effects)
  if (!is.null(ratios)) {
    print_table(effect_words(fit, TRUE), ratios[c("term", "vcov", "estimate", "conf.low", "conf.high")])
    if (!is.null(interaction)) say("A difference between subgroups is a ratio of these ratios.")
  }
  if (!is.null(interaction)) print_table(paste("Test of interaction with", fit$trial$by$name), interaction)
}

# The effect table has given any warnings already.
effect_tables <- function(fit, vcov = default_vcov(fit), df = NULL, level = 0.95) {
  quietly <- function(table) suppressWarnings(table, "ctwedge_warning")
  list(
    effects = sw_effect(fit, vcov, df, level),
    ratios = if (!is.null(fit[["ratio"]])) quietly(sw_effect(fit, vcov, df, level, exponentiate = TRUE)),
    interaction = if (length(fit[["subgroups"]]) > 1) {
      quietly(sw_interaction(fit, vcov, if (vcov != "model" || !identical(df, "satterthwaite")) df))
    }
  )
}

print_variation <- function(fit) {
  about <- fit$summary
  linear <- fit_facts(fit)$continuous
  values <- c(
    ICC = about$icc, CAC = about$cac, IAC = if (isTRUE(fit[["cohort"]])) about$iac,
    "residual SD" = if (linear) about$sigma
  )
  if (about$correlation == "independence") values <- values[!names(values) %in% c("ICC", "CAC")]
  if (length(values) == 0) return()
  shown <- paste(names(values), vapply(values, format, "", digits = 3), collapse = ", ")
  cat("\n", shown, correlation_scale(fit), "\n", sep = "")
}

correlation_scale <- function(fit) {
  facts <- fit_facts(fit)
  if (facts$continuous) return(NULL)
  if (identical(fit[["rows"]]$kind, "total")) return(" (of the totals, and not of participants; see sw_icc())")
  if (isTRUE(facts$ordinal) || isTRUE(facts$time_to_event)) " (on the latent scale)" else " (on the outcome's scale)"
}

# The negative binomial's theta, or the cut points of an ordinal outcome.
print_family_parameters <- function(fit, cut_points) {
  theta <- fit$summary[["theta"]]
  if (isTRUE(!is.na(theta))) {
    say("Theta ", format(theta, digits = 3), ", where the variance of a count with mean m is m + m^2 / theta")
  } else if (cut_points && NROW(fit[["parameters"]]) > 0) {
    print_table("Cut points", fit[["parameters"]])
  }
}

print_notes <- function(fit) {
  if (length(fit$notes$text) > 0) cat("\n")
  for (note in fit$notes$text) say(note)
}

#' @export
print.sw_fit <- function(x, ...) {
  check_no_more(...)
  print_heading(check_class(x, "sw_fit"))
  if (x$status != "failed") {
    tables <- effect_tables(x)
    print_effects(x, tables$effects, tables$ratios, tables$interaction)
    print_variation(x)
    print_family_parameters(x, cut_points = FALSE)
  }
  warnings <- sum(x$notes$kind == "warning")
  if (warnings > 0) {
    cat("\nThe fit gave ", warnings, if (warnings == 1) " warning" else " warnings", ". See summary().\n", sep = "")
  }
  invisible(x)
}

#' @rdname sw_fit-methods
#' @export
summary.sw_fit <- function(object, vcov = "CR3", df = NULL, level = 0.95, ...) {
  check_no_more(...)
  if (missing(vcov)) vcov <- default_vcov(object)
  tables <- effect_tables(object, check_text(vcov), df, level)
  parts <- list(
    fit = object,
    effects = tables$effects,
    coefficients = suppressWarnings(tidy(object, vcov, df, conf.level = level), "ctwedge_warning"),
    icc = sw_icc(object, level)
  )
  structure(c(parts, Filter(length, tables[c("ratios", "interaction")])), class = "summary.sw_fit")
}

#' @export
print.summary.sw_fit <- function(x, ...) {
  check_no_more(...)
  fit <- x$fit
  print_heading(fit)
  print_effects(fit, x$effects, x$ratios, x$interaction)
  facts <- fit_facts(fit)
  scale <- if (!facts$additive) paste0(", on the ", facts$link, " scale")
  others <- x$coefficients[!x$coefficients$term %in% x$effects$term, ]
  print_table(paste0("Other coefficients", scale), others[c("term", "estimate", "std.error", "p.value")])
  print_family_parameters(fit, cut_points = TRUE)
  mixed <- has_random_effects(fit)
  intervals <- if (has_likelihood(fit)) ", with profile likelihood intervals"
  if (NROW(x$icc) > 0) print_table(if (mixed) paste0("Correlation", intervals) else "Working correlation", x$icc)
  if ("icc_link" %in% x$icc$parameter) say("Rows that end in _link are on the link scale.")
  if (mixed && NROW(fit$components) > 0) print_table(paste0("Variance components", scale), fit$components)
  if (has_likelihood(fit)) {
    cat(sprintf("\nDeviance %.2f, AIC %.2f, BIC %.2f\n", deviance(fit), fit$summary$AIC, fit$summary$BIC))
  }
  print_notes(fit)
  invisible(x)
}
