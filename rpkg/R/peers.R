# The peers of sw_crosscheck(). Columns get our own names, so that no user's text enters a formula.

peer_frame <- function(parts) {
  rows <- parts$rows
  filled <- function(x, otherwise) if (is.null(x) || all(is.na(x))) otherwise else x
  frame <- data.frame(
    y = rows$y, cluster = rows$cluster, period = rows$period, time = filled(rows[["time"]], NA), trt = rows$trt,
    n = filled(rows[["trials"]], 1), known = filled(rows[["offset"]], 0)
  )
  frame$person <- filled(rows[["person"]], NULL)
  frame[paste0("x", seq_along(parts$x))] <- parts$x
  # Rows whose risk is 0 or 1 in the limit have no X, and say nothing of the other coefficients.
  frame <- frame[!is.na(frame$trt) & !is.na(frame$x1), ]
  frame$cluster <- factor(frame$cluster)
  if (!is.null(frame$person)) frame$person <- factor(paste(as.integer(frame$cluster), frame$person))
  frame[order(frame$cluster, frame$period, frame$time), ]
}

fixed_names <- function(frame) grep("^x", names(frame), value = TRUE)

peer_formula <- function(frame, model, random = NULL) {
  right <- c("0", fixed_names(frame), if (any(frame$known != 0)) "offset(known)", random)
  stats::reformulate(right, if (model$facts$binary) quote(cbind(round(y * n), n - round(y * n))) else "y")
}

peer_family <- function(model) getExportedValue("stats", model$family)(model$link)

# The guesses at time follow the cube of the matrices that each peer factorises.
choose_peer <- function(model, frame, sandwich) {
  cubes <- sum(table(frame$cluster)^3)
  club <- if (sandwich) "clubSandwich"
  peer <- function(packages, fit, seconds, name = paste(packages, collapse = " with ")) {
    list(packages = packages, name = name, fit = fit, seconds = seconds)
  }
  linear <- model$facts$continuous
  if (model$approach == "gee") return(peer("geepack", fit_geepack, cubes * 2e-8))
  if (model$correlation == "independence" && is.null(frame$person)) {
    name <- paste(c(if (linear) "lm" else "glm", club), collapse = " with ")
    return(peer(club, fit_glm, sandwich * cubes * 3e-9, name))
  }
  if (!model$correlation %in% c("dtd", "ctd")) {
    if (linear) return(peer(c("lmerTest", club), fit_lmer, sandwich * cubes * 3e-9))
    # Under other links glmer takes the expected curvature, and differs in the fifth decimal.
    if (model$method == "ml" && model$facts$canonical) return(peer("lme4", fit_glmer, nrow(frame) * 2e-3, "glmer"))
  }
  decay_peer(model, frame, peer, peer(c("nlme", club), fit_nlme, cubes * 1.5e-7))
}

# glmmTMB builds a covariance over all the trial's times, which nlme does not need.
decay_peer <- function(model, frame, peer, nlme) {
  times <- if (model$correlation == "ctd") length(unique(frame$time)) else 0
  few <- times <= 1000 && times < nrow(frame) / 2
  if (!few && model$facts$continuous && is.null(frame$person)) return(nlme)
  if (times > 2000) {
    fail(
      "Only glmmTMB can fit this model, and it cannot hold ", times, " distinct times in memory. ",
      "Check a fit with the times rounded to days."
    )
  }
  peer("glmmTMB", fit_glmmtmb, nrow(frame) * 2e-4 + times * nlevels(frame$cluster) * 1e-3 * max(1, times / 200))
}

with_sandwiches <- function(model, beta, frame, vcov) {
  variance <- function(type) {
    if (type == "model") return(as.matrix(stats::vcov(model)))
    tryCatch(
      as.matrix(clubSandwich::vcovCR(model, cluster = frame$cluster, type = type)),
      error = function(problem) {
        message("clubSandwich has no ", type, " here: ", conditionMessage(problem))
        matrix(NA_real_, length(beta), length(beta))
      }
    )
  }
  list(beta = beta, vcov = sapply(vcov, variance, simplify = FALSE), deviance = -2 * c(logLik(model)))
}

fit_glm <- function(frame, model, vcov) {
  if (model$facts$continuous) {
    fit <- stats::lm(peer_formula(frame, model), frame)
    result <- with_sandwiches(fit, coef(fit), frame, vcov)
    reml <- model$method == "reml"
    if (!reml && "model" %in% vcov) result$vcov$model <- result$vcov$model * fit$df.residual / nrow(frame)
    return(replace(result, "deviance", -2 * c(logLik(fit, REML = reml))))
  }
  fit <- stats::glm(peer_formula(frame, model), peer_family(model), frame, control = list(epsilon = 1e-12))
  result <- with_sandwiches(fit, coef(fit), frame, vcov)
  if (model$method == "reml") result$deviance <- NULL
  result
}

# The random terms of a model without decay, as lme4 and glmmTMB both write them.
nested_terms <- function(frame, model) {
  c(
    if (model$correlation %in% c("exch", "ne")) {
      if (model$random_intervention == "correlated") "(1 + trt | cluster)" else "(1 | cluster)"
    },
    if (model$random_intervention == "independent") "(0 + trt | cluster)",
    if (model$correlation == "ne") "(1 | cell)",
    if (!is.null(frame$person)) "(1 | person)"
  )
}

with_cells <- function(frame) {
  frame$cell <- factor(paste(as.integer(frame$cluster), frame$period))
  frame
}

fit_lmer <- function(frame, model, vcov) {
  formula <- peer_formula(frame, model, nested_terms(frame, model))
  fit <- lmerTest::lmer(formula, with_cells(frame), REML = model$method == "reml")
  with_sandwiches(fit, lme4::fixef(fit), frame, vcov)
}

# The variance components, by ctwedge's names, from the matrices of VarCorr().
peer_components <- function(blocks) {
  entry <- function(group, row, column = row) {
    found <- Filter(function(block) all(c(row, column) %in% rownames(block)), blocks[startsWith(names(blocks), group)])
    if (length(found) > 0) found[[1]][row, column]
  }
  c(
    cluster = entry("cluster", "(Intercept)"), process = entry("cell", "(Intercept)"),
    intervention = entry("cluster", "trt"), covariance = entry("cluster", "(Intercept)", "trt"),
    person = entry("person", "(Intercept)")
  )
}

fit_glmer <- function(frame, model, vcov) {
  # glmer's usual tolerance for the mode moves its estimates in the fourth decimal.
  control <- lme4::glmerControl("bobyqa", tolPwrss = 1e-12, calc.derivs = FALSE, check.scaleX = "ignore")
  formula <- peer_formula(frame, model, nested_terms(frame, model))
  # It also stops short on columns of unlike scale, so it gets orthogonal ones that span the same.
  columns <- qr(as.matrix(frame[fixed_names(frame)]) / sqrt(nrow(frame)), tol = 0)
  turned <- with_cells(frame)
  turned[fixed_names(frame)] <- qr.Q(columns) * sqrt(nrow(frame))
  fit <- lme4::glmer(formula, turned, peer_family(model), control = control)
  beta <- backsolve(qr.R(columns), lme4::fixef(fit))
  variances <- mixed_variances(frame, model, beta, peer_components(lme4::VarCorr(fit)))
  list(beta = beta, vcov = variances[vcov], deviance = -2 * c(logLik(fit)))
}

fit_nlme <- function(frame, model, vcov) {
  # nlme refuses ties. The likelihood is continuous in the gap, so a tiny one changes nothing.
  rank <- stats::ave(frame$time, frame$cluster, FUN = function(time) cumsum(duplicated(time)))
  if (any(rank > 0)) message("Tied times are set 1e-10 apart for nlme.")
  frame$time <- frame$time + 1e-10 * rank
  arguments <- list(
    peer_formula(frame, model), data = frame,
    correlation = nlme::corExp(c(1, 0.9), form = ~ time | cluster, nugget = TRUE),
    method = toupper(model$method)
  )
  if (model$random_intervention == "none") {
    fit <- do.call(nlme::gls, arguments)
    # clubSandwich looks for the data here before it tries the call.
    fit$data <- frame
    return(with_sandwiches(fit, coef(fit), frame, vcov))
  }
  fit <- do.call(nlme::lme, c(arguments, random = ~ 0 + trt | cluster))
  with_sandwiches(fit, nlme::fixef(fit), frame, vcov)
}

fit_glmmtmb <- function(frame, model, vcov) {
  clock <- peer_clock(frame, model)
  frame$at <- glmmTMB::numFactor(clock)
  decays <- model$correlation %in% c("dtd", "ctd")
  # ar1() counts levels, and so would step over a period that nobody was seen in.
  even <- model$correlation == "dtd" && all(diff(sort(unique(clock))) == 1)
  random <- c(if (even) "ar1(0 + at | cluster)" else if (decays) "ou(0 + at | cluster)", nested_terms(frame, model))
  fit <- glmmTMB::glmmTMB(
    peer_formula(frame, model, random), with_cells(frame), peer_family(model), REML = model$method == "reml"
  )
  components <- c(peer_components(glmmTMB::VarCorr(fit)$cond), residual = sigma(fit)^2)
  if (decays) {
    theta <- unname(fit$fit$par[names(fit$fit$par) == "theta"])
    r <- if (even) theta[2] / sqrt(1 + theta[2]^2) else exp(-exp(theta[2]))
    if (r < 0) message("glmmTMB allows a negative CAC, and found ", signif(r, 2), ". ctwedge stops at 0.")
    components <- c(components, process = exp(2 * theta[1]), decay = r)
  }
  beta <- glmmTMB::fixef(fit)$cond
  list(beta = beta, vcov = mixed_variances(frame, model, beta, components)[vcov], deviance = 2 * fit$fit$objective)
}

# A row of events out of trials is a mean, whose variance becomes geepack's weight.
fit_geepack <- function(frame, model, vcov) {
  covariances <- lapply(split(frame, frame$cluster), function(rows) {
    effects <- random_design(rows, model, model$components)
    effects$z %*% tcrossprod(effects$g, effects$z) + diag(model$components[["residual"]] / rows$n, nrow(rows))
  })
  weights <- 1 / unlist(lapply(covariances, diag))
  x <- as.matrix(frame[fixed_names(frame)])
  family <- peer_family(model)
  start <- stats::lm.fit(x, family$linkfun(sum(frame$y * frame$n) / sum(frame$n * exp(frame$known))) + 0 * frame$y)
  fit <- geepack::geese.fit(
    x, frame$y, as.integer(frame$cluster), frame$known, weights = weights, family = family, corstr = "fixed",
    zcor = unlist(lapply(covariances, function(v) stats::cov2cor(v)[lower.tri(v)])),
    b = start$coefficients, gm = 1, scale.fix = TRUE, control = geepack::geese.control(1e-9, 100)
  )
  if (fit$error != 0) message("geepack did not converge, so its figures may differ.")
  variances <- marginal_variances(frame, family, fit$beta, covariances)
  variances[c("model", "CR0")] <- list(fit$vbeta.naiv, fit$vbeta)
  list(beta = fit$beta, vcov = variances[vcov])
}
