# One outcome of a report: its fit under the readers' labels, its trial, and how it is to be inferred.
# The sections add their results to it, and the methods paragraph is written from those.

# Checked here, since a mistake would otherwise only make parts of the report unavailable.
report_settings <- function(fit, vcov = NULL, level = 0.95, df = NULL, population = "clusters", null = NULL,
                            alternative = "two.sided", at = NULL) {
  fit <- current_fit(fit)
  if (!is.null(at) && !is_time_to_event(fit)) fail("`at` is for a time to an event. Leave it out.")
  vcovs <- model_catalogue()$options$vcov$values
  if (is.null(vcov)) vcov <- default_vcov(fit)
  settings <- list(
    at = check_number(at, optional = TRUE),
    vcov = check_choice(c(vcovs[tolower(vcovs) == tolower(check_text(vcov))], vcov)[1], vcovs, "vcov"),
    level = check_level_of(NULL, check_number(level)), df = check_df(df), null = check_number(null, optional = TRUE),
    population = check_choice(population, c("clusters", "participants")), alternative = check_text(alternative)
  )
  if (fit$status != "failed" && !(is.null(df) && is.null(null) && alternative == "two.sided")) {
    quietly(effects_under(fit, settings))
  }
  settings
}

effects_under <- function(fit, settings) {
  sw_effect(
    fit, settings$vcov, settings$df, settings$level, exponentiate = has_ratio(fit), null = settings$null,
    alternative = settings$alternative
  )
}

# With `baseline` FALSE it has no characteristics. `elsewhere` names the columns that other outcomes use.
new_outcome <- function(fit, settings, baseline, labels, frame, elsewhere = NULL) {
  given <- fit <- current_fit(fit)
  compared <- if (!isFALSE(baseline)) baseline_columns(baseline, fit, frame)
  labels <- column_labels(labels, fit, baseline_source(baseline, fit, frame), column_names(compared), elsewhere)
  fit <- with_labels(fit, labels)
  list2env(c(settings, list(
    fit = fit, given = given, compared = lapply(compared, relabelled, labels),
    trial = quietly(describe_trial(fit$trial))
  )))
}

column_names <- function(columns) vapply(columns, `[[`, "", "name")

baseline_columns <- function(baseline, fit, frame) {
  if (is.null(baseline)) {
    dropped <- setdiff(column_names(fit$trial$covariates), c(fit$covariates, fit$trial[["by"]]$name))
    columns <- compared_columns(fit, NULL, frame)
    return(columns[!column_names(columns) %in% dropped])
  }
  if (!is.data.frame(baseline)) return(compared_columns(fit, check_text(baseline, several = TRUE), frame))
  if (nrow(baseline) != rows_given(fit$trial)) {
    fail("`baseline` has ", nrow(baseline), " rows. Give the ", rows_given(fit$trial), " of the fit's data.")
  }
  compared_columns(baseline, names(baseline), frame)
}

baseline_source <- function(baseline, fit, frame) {
  if (is.character(baseline)) fit_data(fit, baseline, frame) else baseline
}

# The labels that were given, and then the variable labels of imported columns.
column_labels <- function(labels, fit, baseline, compared, elsewhere) {
  if (is.list(labels)) labels <- unlist(labels)
  if (!is.null(check_text(labels, several = TRUE, optional = TRUE)) && !all(nzchar(c(names(labels), "")[1]))) {
    fail("`labels` has no names. Name each label by its column, as in c(age = \"Age, years\").")
  }
  columns <- c(as.list(fit[["data"]]), as.list(baseline))
  known <- c(names(columns), compared, role_names(fit$trial), column_names(fit$trial$covariates))
  unknown <- setdiff(names(labels), c(known, elsewhere))
  if (length(unknown) > 0) {
    tell(note(
      "label_unused", "data", "The report shows no column called ", and_list(sQuote(unknown, FALSE)),
      ". Check the names in `labels`.", warning = TRUE
    ))
  }
  own <- lapply(columns, attr, "label", exact = TRUE)
  labels <- c(labels, unlist(Filter(function(label) is.character(label) && length(label) == 1, own)))
  labels <- labels[!duplicated(names(labels)) & !is.na(labels) & nzchar(trimws(labels))]
  # Two columns with one label must stay apart.
  shared <- labels %in% labels[duplicated(labels)] | (labels %in% known & labels != names(labels))
  labels[shared] <- paste0(labels, " (", names(labels), ")")[shared]
  labels
}

relabelled <- function(column, labels) {
  if (isTRUE(column[["name"]] %in% names(labels))) column$name <- utf8(labels[[column$name]])
  column
}

# The core then speaks of the columns by their labels, in its descriptions and its notes.
with_labels <- function(fit, labels) {
  trial <- fit$trial
  logged <- fit$formula[[2]]
  if (is.call(logged) && length(logged) == 2 && isTRUE(deparse1(logged[[2]]) %in% names(labels))) {
    labels[[trial$outcome$name]] <- paste0(deparse1(logged[[1]]), "(", labels[[deparse1(logged[[2]])]], ")")
  }
  for (role in intersect(c("outcome", "treatment", "by"), names(trial))) {
    trial[[role]] <- relabelled(trial[[role]], labels)
  }
  for (k in seq_along(trial[["covariates"]])) trial$covariates[[k]] <- relabelled(trial$covariates[[k]], labels)
  if (identical(trial, fit$trial)) return(fit)
  fit$trial <- trial
  refreshed(fit)
}
