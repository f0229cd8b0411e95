# What broom.helpers, on which gtsummary builds its tables, needs to know of a fit.

# For each coefficient, the place of its term among the formula's labels: 0 for the intercept, and NA for those of
# the effect and the trend, which the formula does not have.
coefficient_assign <- function(fit) {
  assign <- ifelse(fit$terms == "(Intercept)", 0L, NA_integer_)
  right <- trial_terms(fit$trial)
  if (length(labels(right)) == 0) return(assign)
  columns <- fit$trial$covariates
  places <- attr(right, "assign")
  names <- lapply(columns, function(column) paste0(column$name, column$levels))
  own <- match(fit$terms, unlist(names))
  ifelse(is.na(own), assign, rep(if (is.null(places)) seq_along(columns) else places, lengths(names))[own])
}

# nolint start: object_name_linter, object_length_linter. This is the name that broom.helpers uses.

# By default a coefficient without a term counts as an intercept, and the table would leave out the effect.
#' @exportS3Method broom.helpers::model_identify_variables
model_identify_variables.sw_fit <- function(model) {
  right <- trial_terms(model$trial)
  assign <- coefficient_assign(model)
  covariate <- !is.na(assign) & assign > 0
  variable <- ifelse(is.na(assign), model$terms, NA_character_)
  variable[covariate] <- gsub("`", "", labels(right)[assign[covariate]], fixed = TRUE)
  levels <- ifelse(covariate, c(lengths(attr(right, "xlevels")), 0L)[variable], NA_integer_)
  type <- ifelse(is.na(levels), "continuous", ifelse(levels > 2, "categorical", "dichotomous"))
  type[covariate][attr(right, "order")[assign[covariate]] > 1] <- "interaction"
  data.frame(
    term = model$terms, variable = variable, var_class = ifelse(is.na(levels), "numeric", "factor"),
    var_nlevels = levels, var_type = ifelse(is.na(variable), "intercept", type)
  )
}

# nolint end
