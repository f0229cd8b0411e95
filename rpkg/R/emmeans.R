#' Estimated marginal means
#'
#' `emmeans::emmeans()` takes a fit. Its factors are the treatment, the period and the subgroups, under
#' their columns' names, with the covariates as usual. An exposure-time model also has the factor
#' `exposure`, nested in the treatment. Where the trend changes within periods, each period stands for the
#' mean over its people's times.
#'
#' Events out of trials, summaries and frequency tables give the result of their participants' own rows. A
#' rate is for the typical exposure, unless `at` names one, as in `at = list(days = 1000)`.
#'
#' An ordinal outcome's means are on its latent scale.
#'
#' The variance estimator and the degrees of freedom are the defaults of [sw_effect()]. `vcov = "CR2"`, or
#' any other estimator, changes them.
#'
#' @examplesIf requireNamespace("emmeans", quietly = TRUE)
#' fit <- sw_fit(y ~ 1, sw_read(sw_example("recruitment")))
#' means <- emmeans::emmeans(fit, "trt")
#' means
#' pairs(means, reverse = TRUE)
#' @name sw_fit-emmeans
NULL

# The names of the grid's own factors, and the rows used with those factors in place.
grid_parts <- function(fit) {
  data <- given_rows(fit, globalenv())
  coded <- trial_frame(fit$trial)
  used <- !is.na(coded$period)
  data <- data[used, , drop = FALSE]
  coded <- coded[used, , drop = FALSE]
  fresh <- function(name) utils::tail(make.unique(c(names(data), name)), 1)
  names <- list(treatment = fit$trial$treatment$name, period = fit$trial[["period"]]$name, by = fit$trial[["by"]]$name)
  shown <- data
  shown[] <- lapply(data, plain_values)
  shown[[names$treatment]] <- factor_by(compared_values(data[[names$treatment]], TRUE), coded$trt)
  if (is.null(names$period)) names$period <- fresh("period")
  periods <- if (is.null(data[[names$period]])) coded$period else shown[[names$period]]
  shown[[names$period]] <- factor_by(periods, coded$period)
  if (!is.null(names$by)) shown[[names$by]] <- factor(coded$subgroup, fit$subgroups)
  if (startsWith(fit$model$effect, "exposure")) {
    names$exposure <- fresh("exposure")
    trial <- suppressWarnings(suppressMessages(describe_trial(fit$trial)))
    sequence <- trial$design$sequence[match(coded$cluster, trial$design$cluster)]
    start <- trial$flow$start[match(sequence, trial$flow$sequence)]
    shown[[names$exposure]] <- factor(ifelse(coded$trt == 1, coded$period - start + 1, 0))
  }
  size <- Reduce(`*`, coded[intersect(c("trials", "count", "frequency"), names(coded))], rep(1, nrow(coded)))
  weight <- if (is.null(coded[["weights"]])) rep(1, nrow(coded)) else coded$weights
  list(names = names, raw = data, shown = shown, coded = coded, size = size, weight = weight)
}

# A level for each code, in their order, labelled by the values that have it.
factor_by <- function(values, codes) {
  labels <- tapply(as.character(values), codes, function(own) paste(sort(unique(own)), collapse = "/"))
  factor(codes, sort(unique(codes)), unname(labels))
}

grid_terms <- function(fit, names) {
  quoted <- lapply(names, function(name) if (!is.null(name)) deparse1(as.name(name), backtick = TRUE))
  effect <- c(quoted$treatment, quoted$exposure)
  own <- paste(c(effect, quoted$period), collapse = if (fit$model$effect == "calendar") " * " else " + ")
  if (!is.null(quoted$by)) {
    varying <- if (isTRUE(fit$model$shared_trend)) effect else own
    own <- paste0(own, " + (", paste(varying, collapse = " + "), ") * ", quoted$by)
  }
  right <- trial_terms(fit$trial)
  if (is.null(right)) right <- stats::terms(own_formula(fit, globalenv())[-2])
  at_risk <- fit$trial[["exposure"]]$name
  at_risk <- if (!is.null(at_risk)) paste0("offset(log(", deparse1(as.name(at_risk), backtick = TRUE), "))")
  text <- paste("~", paste(c(own, deparse1(right[[2]]), at_risk), collapse = " + "))
  terms <- stats::terms(stats::as.formula(text, list2env(as.list(fit[["constants"]]), parent = environment(right))))
  # A basis such as poly(age, 2) is that of the fit, whatever rows it is computed for.
  made <- as.list(attr(terms, "variables"))
  place <- match(variable_names(terms), variable_names(right))
  if (!is.null(attr(right, "predvars"))) {
    made[which(!is.na(place)) + 1] <- as.list(attr(right, "predvars"))[stats::na.omit(place) + 1]
  }
  structure(terms, predvars = as.call(made))
}

#' @exportS3Method emmeans::recover_data
recover_data.sw_fit <- function(object, data = NULL, params = "pi", ...) { # nolint: object_name_linter. A method.
  if (!is.null(data)) return("A fit holds its own data. Leave out `data`, and choose values with `at`.")
  parts <- grid_parts(object)
  terms <- grid_terms(object, parts$names)
  call <- as.call(list(quote(sw_fit), formula = object$formula))
  whole <- attr(trial_terms(object$trial), "whole_column")
  if (length(whole) > 0) return(paste("The term", whole[1], "depends on all the rows. Fit it as a column."))
  # emmeans weighs the rows of a factor, but not those of a covariate's mean, so there they are written out.
  numeric <- any(vapply(parts$shown[intersect(all.vars(terms), names(parts$shown))], is.numeric, NA))
  rows <- seq_along(parts$size)
  if (numeric) rows <- rep(rows, round(parts$size))
  data <- list2DF(lapply(parts$shown, function(x) if (is.matrix(x)) x[rows, , drop = FALSE] else x[rows]))
  params <- union(params, setdiff(all.vars(terms), names(data)))
  # The frame lets emmeans treat an offset as it does lme4's.
  frame <- stats::model.frame(terms, data)
  data <- emmeans::recover_data(call, terms, NULL, data = data, params = params, frame = frame)
  data[["(weights)"]] <- parts$weight[rows] * if (numeric) 1 else parts$size
  data
}

# emmeans may hold the offset at its mean, whatever `at` says of the variables in it.
offset_hook <- function(terms, parts) {
  offsets <- as.list(attr(terms, "variables"))[attr(terms, "offset") + 1]
  if (length(offsets) == 0) return(NULL)
  offset <- function(rows) Reduce(`+`, lapply(offsets, function(call) eval(call[[2]], rows, environment(terms))))
  variables <- intersect(unlist(lapply(offsets, all.vars)), names(Filter(is.numeric, parts$shown)))
  means <- lapply(parts$shown[variables], stats::weighted.mean, parts$size)
  usual <- stats::weighted.mean(offset(parts$shown), parts$size)
  function(object, ...) {
    at <- function(values, mean) isTRUE(all.equal(values, rep(mean, nrow(object@grid))))
    if (at(object@grid[[".offset."]], usual) && !all(mapply(at, object@grid[variables], means))) {
      object@grid[[".offset."]] <- offset(object@grid)
    }
    object
  }
}

# Options that emmeans has for other models' variances, which it would pass over in silence.
foreign_variance_options <- c(
  "vcov.method", "vcov.type", "vcov.args", "lmer.df", "mode", "sigmaAdjust", "robust", "pbkrtest.limit",
  "lmerTest.limit", "disable.pbkrtest", "disable.lmerTest", "component"
)

# nolint start: object_name_linter. These are the names that emmeans uses.

#' @exportS3Method emmeans::emm_basis
emm_basis.sw_fit <- function(object, trms, xlev, grid, vcov. = "CR3", ...) {
  foreign <- intersect(...names(), foreign_variance_options)
  if (length(foreign) > 0) {
    fail("`", foreign[1], "` is for other kinds of model. Name an estimator of sw_effect(), as in vcov = \"CR2\".")
  }
  if (missing(vcov.)) vcov. <- default_vcov(object)
  if (!is.character(vcov.)) fail("`vcov` is ", shown(vcov.), ". Name an estimator of sw_effect(), such as \"CR2\".")
  parts <- grid_parts(object)
  x <- grid_matrix(object, parts, grid)
  # A row that the trial cannot estimate gets a coefficient of its own, which is unknown.
  unknown <- diag(nrow(x))[, !stats::complete.cases(x), drop = FALSE]
  x[is.na(x)] <- 0
  basis <- if (ncol(unknown) == 0) matrix(NA) else rbind(matrix(0, ncol(x), ncol(unknown)), diag(ncol(unknown)))
  own <- function(k) {
    if (!toupper(vcov.) %in% c("CR2", "KR") || all(k == 0)) return(df.residual(object))
    sw_effect(object, vcov., contrast = stats::setNames(k, object$terms)[k != 0])$df
  }
  family <- family(object)
  list(
    X = cbind(x, unknown), bhat = c(unname(coef(object)), rep(NA, ncol(unknown))), nbasis = basis,
    V = vcov(object, vcov.), dffun = function(k, dfargs) dfargs$own(k), dfargs = list(own = own),
    misc = c(
      if (!fit_facts(object)$additive && !isTRUE(fit_facts(object)$ordinal)) emmeans::.std.link.labels(family, list()),
      list(initMesg = paste("Variance estimator:", vcov.), postGridHook = offset_hook(trms, parts))
    )
  )
}

# nolint end

grid_matrix <- function(fit, parts, grid) {
  names <- parts$names
  example <- function(name) match(as.character(grid[[name]]), as.character(parts$shown[[name]]))
  when <- example(names$period)
  treated <- parts$coded$trt[example(names$treatment)] == 1
  exposure <- if (!is.null(names$exposure)) as.integer(as.character(grid[[names$exposure]]))
  if (!is.null(exposure)) treated <- exposure > 0
  # Each row of the grid borrows the way in which a real row writes its cluster, time, condition and subgroup.
  rows_for <- function(index, when) {
    rows <- parts$raw[when, , drop = FALSE]
    covariates <- setdiff(intersect(names(grid), names(rows)), unlist(names))
    rows[covariates] <- grid[index, covariates, drop = FALSE]
    rows[[names$treatment]] <- parts$raw[[names$treatment]][match(treated[index], parts$coded$trt == 1)]
    if (!is.null(names$by)) rows[[names$by]] <- parts$raw[[names$by]][example(names$by)[index]]
    columns <- new_columns(fit$trial, rows)
    if (!is.null(exposure)) columns$start <- as_column(parts$coded$period[when] - exposure[index] + 1, "start")
    as_matrix(ask_about(fit, "look.matrix", newdata = columns)$table)
  }
  period <- parts$coded$period
  seen <- fit$model$effect != "calendar" | paste(period[when], treated) %in% paste(period, parts$coded$trt == 1)
  x <- matrix(NA_real_, nrow(grid), length(fit$terms), dimnames = list(NULL, fit$terms))
  x[seen, ] <- rows_for(which(seen), when[seen])
  if (is.null(fit$trial[["time"]]) || fit$model$trend %in% c("period", "none")) return(x)
  alike <- paste(when, if (!is.null(names$by)) example(names$by))
  for (index in split(which(seen), alike[seen])) {
    everyone <- which(period == period[when[index[1]]])
    share <- proportions(parts$size[everyone] * parts$weight[everyone])
    change <- colSums(share * rows_for(rep(index[1], length(everyone)), everyone)) - x[index[1], ]
    x[index, ] <- sweep(x[index, , drop = FALSE], 2, change, `+`)
  }
  x
}
