# Laws that tie what is derived from a fit to the fit, to the data, or to the model that drew the data.

law_prediction <- function() {
  case <- draw_case()
  filtered <- sometimes(0.4)
  fit <- fit_case(if (filtered) vary(case, subset = quote(age >= 64)) else case)
  ask <- function(...) stats::predict(fit, ..., re.form = NA, se.fit = TRUE, vcov = case$vcov)
  own <- ask()
  used <- !is.na(own$fit)
  x <- stats::model.matrix(fit)
  x <- x[if (nrow(x) == length(used)) used else which(used) |> as.character(), , drop = FALSE]
  offset <- if (is.null(case$arguments$exposure)) 0 else log(case$data$days[used])
  # A mean of exactly 0 or 1 has no finite predictor.
  finite <- is.finite(own$fit[used])
  demand_equal(own$fit[used][finite], (x %*% stats::coef(fit) + offset)[finite], "predictions beside the model matrix")
  variance <- stats::vcov(fit, case$vcov)
  if (!anyNA(variance)) {
    errors <- sqrt(pmax(0, rowSums((x %*% variance) * x)))
    # A variance that vanishes is reported as missing.
    errors[errors < 1e-6 & is.na(own$se.fit[used])] <- NA
    demand_equal(own$se.fit[used][finite], errors[finite], "standard errors beside the model matrix", 1, 1e-5)
  }
  some <- sample(which(used)[finite], 25)
  again <- ask(case$data[some, ])
  demand_equal(again$fit, own$fit[some], "predictions with newdata")
  demand_equal(again$se.fit, own$se.fit[some], "standard errors with newdata", 1, 1e-5)
  conditional <- stats::predict(fit, case$data[some, ])
  demand_equal(conditional, stats::predict(fit)[some], "conditional predictions with newdata", 1, 1e-5)
}

law_emmeans <- function() {
  case <- vary(draw_case(), effect = "constant", by = NULL, shared_trend = NULL)
  fit <- fit_case(case)
  effect <- sw_effect(fit, case$vcov)
  means <- emmeans::emmeans(fit, "trt", vcov = case$vcov)
  contrast <- summary(emmeans::contrast(means, "revpairwise"))
  # A grid that holds a cell with no finite mean has no contrast.
  if (is.na(contrast$estimate)) conclude("refused", "emmeans calls the contrast not estimable")
  demand_equal(contrast$estimate, effect$estimate, "the contrast of emmeans")
  if (!is.na(contrast$SE)) demand_equal(contrast$SE, effect$std.error, "its standard error", 1, 1e-5)
}

# A one-sided test against a confidence limit is at the edge of significance, and moves no estimate.
law_margin <- function() {
  case <- draw_case()
  fit <- fit_case(case)
  side <- one_of(c("greater", "less"))
  term <- if (case$kind == "ordered") "effect" else one_of(c("effect", "effect", "difference", "ratio"))
  exponentiate <- case$kind != "continuous" && case$arguments$link %in% c("log", "logit") && sometimes(0.5)
  ask <- function(null = NULL, ...) {
    if (term == "effect") {
      table <- sw_effect(fit, case$vcov, exponentiate = exponentiate, null = null, ...)
      return(utils::tail(table[!startsWith(table$term, "difference"), ], 1))
    }
    table <- margins_of(fit, case, null = if (!is.null(null)) stats::setNames(null, term), ...)
    table[table$term == term, ]
  }
  plain <- ask()
  limit <- plain[[if (side == "greater") "conf.low" else "conf.high"]]
  if (!isTRUE(abs(limit) > 1e-12 && is.finite(limit))) conclude("refused", "there is no confidence limit")
  tested <- ask(limit, alternative = side)
  kept <- c("estimate", "conf.low", "conf.high")
  demand_equal(tested[kept], plain[kept], "figures under a margin", unlist(plain[kept]), 1e-9)
  demand_equal(tested$p.value, 0.025, "the p-value at a confidence limit")
}

law_calibration <- function() {
  case <- draw_case()
  if (case$kind %in% c("ordered", "time")) case <- draw_case(list(family = "binomial", link = "logit"))
  fit <- fit_case(case)
  sw_margins(fit)
  fitted <- stats::predict(fit, type = "response")
  used <- !is.na(fitted)
  rows <- case$data[used, ]
  if (!is.null(case$arguments$weights)) conclude("refused", "a weighted fit reproduces weighted means")
  residual <- rows$y - fitted[used]
  # Each cluster's residuals give the noise in a condition's mean.
  for (condition in split(seq_len(nrow(rows)), rows$trt)) {
    totals <- rowsum(residual[condition], rows$ward[condition])
    noise <- sqrt(max(sum((totals - mean(totals))^2), sum(residual[condition]^2))) / length(condition)
    demand_equal(mean(fitted[used][condition]), mean(rows$y[condition]), "fitted mean", noise, 5, uncalibrated)
  }
}

uncalibrated <- c("calibration", "informative_size")

law_round_trip <- function() {
  case <- draw_case()
  fit <- fit_case(case)
  own <- utils::tail(sw_effect(fit, "model"), 1)
  scenario <- sw_as_scenario(fit)
  planned <- sw_power(scenario, draws = 2)
  # A plan under another model than the fit's is for another standard error.
  planned <- planned$std.error[match(own$term, planned$term)]
  demand(!is.na(planned), paste("the plan has no term", own$term), far_from_fit)
  demand_equal(planned / own$std.error, 1, "planned standard error over the fit's", 1, 0.2, far_from_fit)
}

far_from_fit <- c("round_trip", "power_failed_trials")

law_refit <- function() {
  case <- vary(draw_case(), by = NULL, shared_trend = NULL, effect = "constant")
  if (case$kind == "binary") case <- vary(case, event = one_of(0:1))
  if (case$kind == "time") conclude("refused", "simulate() gives no outcome that this formula takes")
  fit <- fit_case(case)
  refit <- function(y) sw_effect(stats::update(fit, data = replace(case$data, "y", list(y))), "model")$estimate
  own <- sw_effect(fit, "model")
  estimates <- vapply(stats::simulate(fit, 8, seed = 1), refit, 0)
  # The median of eight has a standard error of 0.45 times that of one.
  noise <- max(own$std.error, stats::sd(estimates))
  demand_equal(stats::median(estimates), own$estimate, "refits to simulated outcomes", noise, 2.25)
}

# A large trial with no trend and no covariate, where each named figure has a known value.
law_truth <- function() {
  options <- draw_model()
  kind <- kind_of(options$family)
  options[c("fixed", "shared_trend")] <- NULL
  link <- stats::make.link(options$link)
  rows <- expand.grid(k = 1:24, period = 1:6, ward = 1:60)
  rows$trt <- as.integer(rows$period > rows$ward %% 3 + 1)
  rows$time <- rows$period - (rows$k %% 3 + 1) / 4
  bounded <- kind == "binary" && options$link %in% c("identity", "log")
  centre <- link$linkfun(c(continuous = 10, count = 2, binary = 0.25, ordered = 0.5, time = 0.02)[[kind]])
  unit <- if (bounded) 0.08 / link$mu.eta(centre) else if (kind %in% c("count", "time")) 0.4 else 1
  effect <- -0.8 * unit
  level <- unit * sample(stats::qnorm(stats::ppoints(60))) * if (bounded) 0.6 else one_of(c(0.3, 1))
  mean_under <- function(trt) link$linkinv(centre + level[rows$ward] + effect * trt)
  rows$y <- switch(kind,
    continuous = stats::rnorm(nrow(rows), mean_under(rows$trt)),
    count = stats::rpois(nrow(rows), mean_under(rows$trt)),
    binary = stats::rbinom(nrow(rows), 1, mean_under(rows$trt)),
    time = stats::rexp(nrow(rows), mean_under(rows$trt)),
    ordered = samplers$ordered(level[rows$ward] + effect * rows$trt)
  )
  roles <- list(cluster = "ward", treatment = "trt", period = "period", time = "time")
  formula <- stats::reformulate("1", outcome_term(kind))
  fit <- fit_case(list(formula = formula, data = rows, arguments = c(roles, options)))
  within_noise <- function(table, truth, what) {
    demand_equal(table$estimate, truth, what, table$std.error, 4.5, uncalibrated)
  }
  means <- c(mean(mean_under(0)), mean(mean_under(1)))
  found <- utils::tail(sw_effect(fit), 1)
  marginal <- isTRUE(startsWith(c(found$measure, "")[1], "marginal"))
  # A marginal odds ratio of categories, or a marginal hazard ratio, has no closed form.
  if (!marginal) within_noise(found, effect, "effect")
  if (marginal && !kind %in% c("ordered", "time")) within_noise(found, diff(link$linkfun(means)), "effect")
  if (kind == "ordered") return()
  if (kind == "time") means <- c(mean(-expm1(-20 * mean_under(0))), mean(-expm1(-20 * mean_under(1))))
  margins <- margins_of(fit, list(kind = kind), population = one_of(c("clusters", "participants")))[1:4, ]
  truths <- c(control = means[1], treated = means[2], difference = diff(means), ratio = means[2] / means[1])
  if (kind != "continuous") within_noise(margins, truths[margins$term], "margins")
  if (kind != "continuous" || !isTRUE(glance(fit)$icc > 0)) return()
  demand_equal(glance(fit)$icc, stats::var(level) / (1 + stats::var(level)), "ICC", 0.05, 1)
}
