# The methods paragraph. It is written last, from the results that the report obtained, so that it
# claims nothing that was not done.

methods_paragraph <- function(report) {
  fit <- report$fit
  sentences <- c(
    model_sentence(fit, report$trial), rows_sentence(report$trial$flow), measure_sentences(report),
    variance_sentences(report$effects, fit), correlation_sentence(report), sensitivity_sentence(report),
    paste0("The analysis used ctwedge ", fit$summary$version, ".")
  )
  paste(sentences, collapse = " ")
}

outcome_words <- function(fit) c(fit[["event"]], fit$trial$outcome$name)[1]

# A fit saved by the first release does not say which covariates it kept, so it is made again.
described <- function(fit) {
  if (is.null(fit[["options"]])) suppressWarnings(suppressMessages(ask_about(fit, "fit.fit"))) else fit
}

model_sentence <- function(fit, trial) {
  about <- fit$summary
  restricted <- if (about$method == "reml") "restricted "
  how <- if (!has_likelihood(fit)) {
    "by generalised estimating equations"
  } else {
    paste0(
      "by ", restricted, "maximum likelihood",
      if (fit_family(fit)$family != "gaussian" && is_clustered(fit)) ", with the Laplace approximation"
    )
  }
  paste0(
    "The outcome, ", outcome_words(fit), ", was analysed for ", size_words(trial), ", using ",
    described(fit)$description, ". The model was fitted ", how,
    if (!is.null(fit$trial[["sd"]])) " from summaries of several people each", ".",
    if (fit$status == "failed") " It did not converge, and gives no estimate."
  )
}

is_clustered <- function(fit) fit$model$correlation %in% model_catalogue()$structures$clustered

rows_sentence <- function(flow) {
  left <- flow[flow$reason != "used", ]
  if (nrow(left) == 0) return(NULL)
  rows <- vapply(split(left$rows, in_order(left$reason)), sum, 0)
  paste0(
    "Of ", whole_text(sum(flow$rows)), " rows, ", whole_text(sum(rows)), if (sum(rows) == 1) " was" else " were",
    " left out (", paste0(names(rows), ": ", whole_text(rows), collapse = "; "), ")."
  )
}

measure_sentences <- function(report) {
  fit <- report$fit
  if (is.null(report$effects)) return(NULL)
  word <- mean_word(fit)
  c(
    if (fit_family(fit)$family != "gaussian") {
      paste0("The effect is a ", fit_measure(fit, has_ratio(fit)), ".")
    } else if (fit$binary) {
      "The outcome is binary, so the effect is a risk difference."
    },
    if (fit$model$effect != "constant") {
      paste("The average is the unweighted mean of the separate", if (has_ratio(fit)) "log ratios." else "effects.")
    },
    if (!is.null(report$margins) && word != "mean") {
      paste0(
        "Marginal ", word, "s under each condition, their difference and their ratio were found by standardising over ",
        "the rows analysed", if (has_likelihood(fit) && has_ratio(fit) && is_clustered(fit)) " and the random effects",
        ", with the delta method."
      )
    },
    if (isFALSE(is.na(report$interaction$p.value))) "Subgroups were compared by a Wald test of interaction."
  )
}

# The authors of the corrections, for a reader who does not know their short names.
vcov_authors <- c(
  CR2 = "Bell and McCaffrey", CR3 = "Mancl and DeRouen", KC = "Kauermann and Carroll", FG = "Fay and Graubard",
  MBN = "Morel, Bokossa and Neerchal"
)

variance_sentences <- function(effects, fit) {
  if (is.null(effects)) return(NULL)
  lacking <- is.na(effects$std.error)
  if (all(lacking)) return("No standard error or confidence interval could be found.")
  vcov <- effects$vcov[1]
  kind <- if (vcov == "model") {
    "model-based"
  } else if (vcov %in% names(vcov_authors)) {
    paste0("cluster-robust, with the correction of ", vcov_authors[[vcov]], " (", vcov, ")")
  } else {
    paste0("cluster-robust (", vcov, ")")
  }
  df <- unique(effects$df[!lacking])
  df <- if (identical(as.double(df), fit$summary$clusters - 2)) df else "Satterthwaite's"
  c(
    if (any(lacking)) {
      terms <- paste(term_words(effects$term[lacking], fit), collapse = "; ")
      paste0("No standard error could be found for: ", terms, ".")
    },
    paste0(
      if (any(lacking)) "The other standard" else "Standard", " errors are ", kind,
      ", and 95% confidence intervals use a t distribution on ", df, " degrees of freedom."
    )
  )
}

correlation_sentence <- function(report) {
  found <- sub("_.*", "", report$icc$parameter[!is.na(report$icc$conf.low) & !is.na(report$icc$estimate)])
  if (length(found) == 0) return(NULL)
  names <- c(
    icc = "the intracluster correlation (ICC)", cac = "the cluster autocorrelation (CAC)",
    iac = "the individual autocorrelation (IAC)"
  )
  paste0(
    "Intervals for ", and_list(names[unique(found)]), " are from the profile likelihood",
    if (!has_likelihood(report$fit)) " of the working linear model, and are approximate", "."
  )
}

and_list <- function(x) if (length(x) > 1) paste(toString(x[-length(x)]), "and", x[length(x)]) else x

sensitivity_sentence <- function(report) {
  table <- report$sensitivity[report$sensitivity$status != "failed", ]
  structures <- length(unique(table$correlation))
  done <- c(
    if (structures > 1) paste("under", structures, "correlation structures"),
    if (any(table$trend != "period")) "with trends within periods",
    if (any(!is.na(report$influence$estimate))) "without each cluster in turn"
  )
  if (length(done) > 0) paste0("As sensitivity analyses, the model was refitted ", and_list(done), ".")
}
