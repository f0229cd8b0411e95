# The methods paragraph. It is written last, from the results that the report obtained, so that it
# claims nothing that was not done.

methods_paragraph <- function(outcome, software = TRUE) {
  fit <- outcome$fit
  sentences <- c(
    model_sentence(fit, outcome$trial), follow_up_sentences(fit), rows_sentence(outcome$trial$flow),
    measure_sentences(outcome),
    hypothesis_sentence(outcome$effects, fit, outcome$level),
    variance_sentences(outcome$effects, fit, outcome$level, outcome$df),
    correlation_sentence(outcome), sensitivity_sentence(outcome),
    if (software) paste0("The analysis used ctwedge ", fit$summary$version, ".")
  )
  paste(sentences, collapse = " ")
}

method_words <- function(fit) {
  method <- fit$summary$method
  if (fit_family(fit)$approach == "gee") {
    return(if (is_time_to_event(fit)) "by partial likelihood" else "by generalised estimating equations")
  }
  if (!is.null(fit$trial[["weights"]])) return("by weighted estimating equations")
  if (method == "pql") return("by restricted pseudo-likelihood")
  paste0(
    "by ", if (method == "reml") "restricted ", "maximum likelihood",
    if (!is_linear(fit) && is_clustered(fit)) ", with the Laplace approximation"
  )
}

model_sentence <- function(fit, trial) {
  how <- method_words(fit)
  paste0(
    "The outcome, ", outcome_words(fit), ", was analysed for ", size_words(trial), ", using ",
    fit$description, ". The model was fitted ", how,
    if (!is.null(fit$trial[["sd"]])) " from summaries of several participants each", ".",
    if (!is.null(fit$trial[["weights"]])) paste0(" Rows were weighted by ", fit$trial$weights$name, "."),
    if (fit$status == "failed") " It did not converge, and gives no estimate."
  )
}

follow_up_sentences <- function(fit) {
  if (!is_time_to_event(fit)) return(NULL)
  competing <- setdiff(fit[["causes"]], sub("^.* = ", "", fit[["event"]]))
  c(
    if (length(fit[["breaks"]]) > 0) {
      times <- and_list(sprintf("%.4g", fit$breaks))
      paste0("The baseline hazard was constant between the follow-up times ", times, ".")
    },
    if (length(fit[["causes"]]) > 1) paste0("The competing events were: ", and_list(competing), "."),
    switch(fit$crossover,
      entry = "Participants were analysed under the condition at their entry.",
      switch = "When a cluster switched, its participants were analysed under the new condition from then on.",
      censor = "Follow-up was censored when a participant's cluster switched."
    )
  )
}

rows_sentence <- function(flow) {
  left <- flow[flow$reason != "used", ]
  if (nrow(left) == 0) return(NULL)
  rows <- vapply(split(left$rows, in_order(left$reason)), sum, 0)
  paste0(
    "Of ", whole_text(sum(flow$rows)), " rows, ", whole_text(sum(rows)), if (sum(rows) == 1) " was" else " were",
    " left out (", paste0(names(rows), ": ", whole_text(rows), collapse = "; "), ").", transition_sentence(flow)
  )
}

transition_sentence <- function(flow) {
  unknown <- is.na(flow$condition) & !is.na(flow$sequence) & !is.na(flow$period)
  used <- flow$clusters * (flow$reason == "used")
  seen <- stats::ave(used + flow$clusters * unknown, paste(flow$sequence, flow$period), FUN = sum)
  # A cluster that has rows both with and without a condition in a period is counted twice there.
  twice <- seen > stats::ave(used, paste(flow$sequence), FUN = max)
  if (!any(unknown) || any(twice[unknown])) return(NULL)
  paste0(
    " Of those, ", whole_text(sum(flow$rows[unknown])), " lie in whole cluster-periods that have no condition, ",
    "as in a transition."
  )
}

measure_sentences <- function(outcome) {
  fit <- outcome$fit
  if (is.null(outcome$effects)) return(NULL)
  word <- mean_word(fit)
  c(
    if (!is_linear(fit) || has_ratio(fit)) {
      paste0("The effect is a ", fit_measure(fit, has_ratio(fit)), ".")
    } else if (fit$binary) {
      "The outcome is binary, so the effect is a risk difference."
    },
    if (fit$model$effect != "constant") {
      paste("The average is the unweighted mean of the separate", if (has_ratio(fit)) "log ratios." else "effects.")
    },
    if (!is.null(outcome$margins) && word != "mean") margins_sentence(fit, outcome$population, outcome$at),
    if (isFALSE(is.na(outcome$interaction$p.value))) "Subgroups were compared by a Wald test of interaction."
  )
}

margins_sentence <- function(fit, population, at) {
  found <- paste(
    paste0(means_word(fit), by_time(at)),
    "under each condition, their difference and their ratio were found by standardising"
  )
  if (identical(population, "participants")) {
    return(paste(
      "The participants'", found, "over a model with an intercept for each cluster, which was refitted without each",
      "cluster in turn."
    ))
  }
  averaged <- if (startsWith(fit$measure, "conditional") && (is_clustered(fit) || fit$cohort)) " and the random effects"
  errors <- if (is_time_to_event(fit)) "standard errors from refits without each cluster" else "the delta method"
  paste0("Marginal ", found, " over the rows analysed", averaged, ", with ", errors, ".")
}

hypothesis_sentence <- function(effects, fit, level) {
  given <- function(name) stats::na.omit(effects[[name]])[1]
  absolute <- isTRUE(!is.na(given("null.difference")))
  margin <- given(if (absolute) "null.difference" else "null")
  if (!isTRUE(!is.na(margin))) return(NULL)
  measure <- if (absolute) effects$difference.measure else fit_measure(fit, has_ratio(fit))
  points <- endsWith(measure, "risk difference")
  side <- c(less = "lower", greater = "higher")[given("alternative")]
  paste0(
    "The ", measure, " was tested against a margin of ", sprintf("%.6g", if (points) 100 * margin else margin),
    if (points) " percentage points",
    if (is.na(side)) {
      paste0(", by a two-sided test at the ", percent(1 - level), " level.")
    } else {
      paste0(", by a one-sided test at the ", percent((1 - level) / 2), " level in which ", side, " values are better.")
    }
  )
}

# The authors of the corrections, for a reader who does not know their short names.
vcov_authors <- c(
  CR2 = "Bell and McCaffrey", CR3 = "Mancl and DeRouen", KC = "Kauermann and Carroll", FG = "Fay and Graubard",
  MBN = "Morel, Bokossa and Neerchal"
)

estimator_words <- function(vcov) {
  if (vcov %in% names(vcov_authors)) {
    return(paste0("cluster-robust, with the correction of ", vcov_authors[[vcov]], " (", vcov, ")"))
  }
  switch(vcov,
    model = "model-based",
    KR = "model-based, with the adjustment of Kenward and Roger",
    jackknife = "from the jackknife, which refits the model without each cluster in turn",
    paste0("cluster-robust (", vcov, ")")
  )
}

variance_sentences <- function(effects, fit, level = 0.95, asked = NULL) {
  if (is.null(effects)) return(NULL)
  lacking <- is.na(effects$std.error)
  if (all(lacking)) return("No standard error or confidence interval could be found.")
  vcov <- effects$vcov[1]
  df <- unique(effects$df[!lacking])
  counted <- is.numeric(asked) || identical(as.double(df), fit$summary$clusters - 2)
  distribution <- if (all(is.infinite(df))) {
    "the normal distribution"
  } else {
    approximation <- if (vcov == "KR") "Kenward and Roger's" else "Satterthwaite's"
    paste("a t distribution on", if (counted) sprintf("%.4g", df[1]) else approximation, "degrees of freedom")
  }
  c(
    if (any(lacking)) {
      terms <- paste(term_words(effects$term[lacking], fit), collapse = "; ")
      paste0("No standard error could be found for: ", terms, ".")
    },
    paste0(
      if (any(lacking)) "The other standard" else "Standard", " errors are ", estimator_words(vcov),
      ", and ", percent(level), " confidence intervals use ", distribution, "."
    )
  )
}

correlation_sentence <- function(outcome) {
  found <- sub("_.*", "", outcome$icc$parameter[!is.na(outcome$icc$conf.low) & !is.na(outcome$icc$estimate)])
  if (length(found) == 0) return(NULL)
  paste0(
    "Confidence intervals for ", and_list(correlation_names[unique(found)]), " are from the profile likelihood",
    if (!has_likelihood(outcome$fit)) " of the working linear model, and are approximate", "."
  )
}

sensitivity_sentence <- function(outcome) {
  table <- outcome$sensitivity[outcome$sensitivity$status != "failed", ]
  structures <- length(unique(table$correlation))
  done <- c(
    if (structures > 1) paste("under", structures, "correlation structures"),
    if (any(table$trend != "period")) "with trends within periods",
    if (any(!is.na(outcome$influence$estimate))) "without each cluster in turn"
  )
  c(
    if (length(done) > 0) paste0("As sensitivity analyses, the model was refitted ", and_list(done), "."),
    if (!is.null(outcome$estimands)) "Four estimands were found by model-robust standardisation, with the jackknife.",
    if (!is.null(outcome$selection)) {
      "A further sensitivity analysis examined selective recruitment, under a range of assumptions."
    }
  )
}
