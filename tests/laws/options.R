# Random combinations of options. They come from the core's one description, so a new option, value or
# family takes part without a change here.

catalogue <- ctwedge:::model_catalogue()

one_of <- function(values) values[[sample.int(length(values), 1)]]

sometimes <- function(chance) stats::runif(1) < chance

# The options of the description that a function takes, each left at its default half of the time.
draw_options <- function(described, taken_by, change = 0.45) {
  described <- described[names(described) %in% names(formals(taken_by))]
  drawn <- lapply(described, function(option) {
    if (length(option$values) > 0 && sometimes(change)) return(one_of(option$values))
    if (identical(option$default, "false") && sometimes(change / 3)) TRUE
  })
  drawn[lengths(drawn) > 0]
}

draw_family <- function() {
  family <- one_of(catalogue$options$family$values)
  links <- catalogue$links[[family]]
  list(family = family, link = if (sometimes(0.6)) links[1] else one_of(links))
}

# Most draws are redrawn until the core accepts the pairs in them, so that few cases end in a refusal.
draw_model <- function(valid = sometimes(0.95)) {
  family <- draw_family()
  for (attempt in seq_len(if (valid) 20 else 1)) {
    options <- utils::modifyList(draw_options(catalogue$options, sw_fit), family)
    if (sometimes(0.06)) options$fixed <- c(icc = 0.05)
    if (!valid || accepts(options)) break
  }
  options
}

accepts <- function(options) {
  options <- utils::modifyList(list(approach = catalogue$options$approach$default), options)
  !is_refusal(observe(ctwedge:::ask_java("study.analysis", list(analysis = options), slow = FALSE))$value)
}

draw_vcov <- function() if (sometimes(0.5)) "CR3" else one_of(catalogue$options$vcov$values)

# Outcomes around a linear predictor, from the least to the most restricted kind.
samplers <- list(
  continuous = function(eta, days) 10 + 2 * (eta + stats::rnorm(length(eta))),
  count = function(eta, days) stats::rpois(length(eta), days * exp(0.5 + 0.6 * eta)),
  ordered = function(eta, days) cut(eta + stats::rlogis(length(eta)), c(-Inf, -1, 0.2, 1.4, Inf), 1:4, ordered = TRUE),
  binary = function(eta, days) stats::rbinom(length(eta), 1, stats::plogis(eta - 0.8))
)

# The kind of outcome that a family fits is the first that it accepts.
kinds <- new.env()
kind_of <- function(family) {
  if (is.null(kinds[[family]])) {
    data <- expand.grid(k = 1:12, period = 1:3, ward = 1:6)
    data$trt <- as.integer(data$period > data$ward %% 2 + 1)
    fits <- function(sampler) {
      data$y <- withr::with_seed(1, sampler(numeric(nrow(data)), 2))
      if (is.integer(data$y) && max(data$y) > 1) data$y[1:2] <- 0:1
      any(vapply(catalogue$options$approach$values, function(approach) {
        fit <- observe(sw_fit(y ~ 1, data, "ward", "trt", "period", family = family, approach = approach))
        inherits(fit$value, "sw_fit")
      }, NA))
    }
    found <- Position(fits, samplers)
    if (is.na(found)) stop("The family ", family, " takes no kind of outcome in `samplers`. Add one in plain code.")
    kinds[[family]] <- names(samplers)[found]
  }
  kinds[[family]]
}
