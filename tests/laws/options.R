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

# Outcomes around a linear predictor. A family refuses the kinds that come before its own.
samplers <- list(
  continuous = function(eta, days) 3 + 2 * (eta + stats::rnorm(length(eta))),
  ordered = function(eta, days) cut(eta + stats::rlogis(length(eta)), c(-Inf, -1, 0.2, 1.4, Inf), 1:4, ordered = TRUE),
  count = function(eta, days) {
    stats::rnbinom(length(eta), size = one_of(c(1e8, 1e8, 3)), mu = days * exp(0.5 + 0.6 * eta))
  },
  binary = function(eta, days) stats::rbinom(length(eta), 1, stats::plogis(eta - 0.8)),
  time = function(eta, days) ceiling(stats::rexp(length(eta), 0.04 * exp(0.6 * eta)))
)

# Follow-up ends on day 30. A competing event is one on every third day.
outcome_term <- function(kind, competing = FALSE) {
  status <- if (competing) quote((y <= 30) * (1 + (y %% 3 == 0))) else quote(y <= 30)
  if (kind == "time") bquote(Surv(pmin(y, 30), .(status))) else quote(y)
}

# The kind of outcome that a family fits is the first that it accepts.
kinds <- new.env()
kind_of <- function(family) {
  if (is.null(kinds[[family]])) {
    data <- expand.grid(k = 1:12, period = 1:3, ward = 1:6)
    data$trt <- as.integer(data$period > data$ward %% 2 + 1)
    fits <- function(kind) {
      data$y <- withr::with_seed(1, samplers[[kind]](numeric(nrow(data)), 2))
      formula <- stats::reformulate("1", outcome_term(kind))
      any(vapply(catalogue$options$approach$values, function(approach) {
        fit <- observe(sw_fit(formula, data, "ward", "trt", "period", family = family, approach = approach))
        inherits(fit$value, "sw_fit")
      }, NA))
    }
    found <- Position(fits, names(samplers))
    if (is.na(found)) stop("The family ", family, " takes no kind of outcome in `samplers`. Add one in plain code.")
    kinds[[family]] <- names(samplers)[found]
  }
  kinds[[family]]
}
