# The peers of sw_crosscheck(). Columns get our own names, so that no user's text enters a formula.

peer_frame <- function(parts) {
  rows <- parts$rows
  filled <- function(x, otherwise) if (is.null(x) || all(is.na(x))) otherwise else x
  frame <- data.frame(
    y = rows$y, cluster = rows$cluster, period = rows$period, time = filled(rows[["time"]], NA), trt = rows$trt,
    n = filled(rows[["trials"]], 1), known = filled(rows[["offset"]], 0)
  )
  frame$n <- frame$n * filled(rows[["weights"]], 1)
  for (name in c("start", "stop", "baseline")) frame[[name]] <- rows[[name]]
  frame$person <- filled(rows[["person"]], NULL)
  frame[paste0("x", seq_along(parts$x))] <- parts$x
  # Rows whose risk is 0 or 1 in the limit have no X, and say nothing of the other coefficients.
  frame <- frame[!is.na(frame$trt) & !is.na(frame$x1), ]
  frame$cluster <- factor(frame$cluster)
  if (!is.null(frame$person)) frame$person <- factor(paste(as.integer(frame$cluster), frame$person))
  frame[order(frame$cluster, frame$period, frame$time), ]
}

fixed_names <- function(frame) grep("^x", names(frame), value = TRUE)

# A binary row is a share of its n trials, which are passed as weights.
peer_formula <- function(frame, random = NULL) {
  stats::reformulate(c("0", fixed_names(frame), if (any(frame$known != 0)) "offset(known)", random), "y")
}

peer_family <- function(model) {
  if (!model$facts$theta && !model$facts$time_to_event) return(getExportedValue("stats", model$family)(model$link))
  family <- stats::poisson()
  if (model$facts$theta) family$variance <- function(mu) mu + mu^2 / model$theta
  family
}

# The intercept that gives everyone the overall mean, or less.
flat_predictor <- function(frame, family) family$linkfun(sum(frame$y * frame$n) / sum(frame$n)) - max(frame$known)

flat_start <- function(frame, family) {
  stats::lm.fit(as.matrix(frame[fixed_names(frame)]), flat_predictor(frame, family) + 0 * frame$y)$coefficients
}

reference <- function(packages, fit, seconds, name = paste(packages, collapse = " with ")) {
  list(packages = packages, name = name, fit = fit, seconds = seconds)
}

# The guesses at time follow the cube of the matrices that each package factorises.
choose_peer <- function(model, frame, sandwich) {
  cubes <- sum(table(frame$cluster)^3)
  club <- if (sandwich) "clubSandwich"
  unclustered <- model$correlation == "independence" && is.null(frame$person)
  if (model$facts$time_to_event && model$approach == "gee") return(reference("survival", fit_coxph, 0, "coxph"))
  if (model$facts$ordinal) return(ordinal_peer(model, frame, unclustered))
  if (model$method == "pql") return(reference(NULL, fit_dense_pql, nrow(frame) * 2e-3, "dense matrices"))
  if (model$approach == "gee") return(gee_peer(model, frame, unclustered, club, cubes))
  if (unclustered && !model$facts$theta) return(glm_peer(model, club, cubes))
  mixed_peer(model, frame, club, cubes)
}

gee_peer <- function(model, frame, unclustered, club, cubes) {
  if (model$facts$theta) {
    if (unclustered) return(reference("MASS", fit_glm_nb, nrow(frame) * 1e-4, "glm.nb"))
    fail("geepack has no negative binomial family. Check the fit under correlation = \"independence\".")
  }
  if (model$weighted || (unclustered && model$facts$quasi)) return(glm_peer(model, club, cubes))
  reference("geepack", fit_geepack, cubes * 2e-8)
}

mixed_peer <- function(model, frame, club, cubes) {
  if (!model$correlation %in% c("dtd", "ctd")) {
    if (model$facts$continuous) return(reference(c("lmerTest", club), fit_lmer, length(club) * cubes * 3e-9))
    # Under other links glmer takes the expected curvature, and differs in the fifth decimal.
    if (model$method == "ml" && model$facts$canonical) return(reference("lme4", fit_glmer, nrow(frame) * 2e-3, "glmer"))
  }
  decay_peer(model, frame, reference(c("nlme", club), fit_nlme, cubes * 1.5e-7))
}

# glmmTMB builds a covariance over all the trial's times, which nlme does not need.
decay_peer <- function(model, frame, nlme) {
  times <- if (model$correlation == "ctd") length(unique(frame$time)) else 0
  few <- times <= 1000 && times < nrow(frame) / 2
  if (!few && model$facts$continuous && is.null(frame$person)) return(nlme)
  if (times > 2000) {
    fail(
      "Only glmmTMB can fit this model, and it cannot hold ", times, " distinct times in memory. ",
      "Check a fit with the times rounded to days."
    )
  }
  seconds <- nrow(frame) * 2e-4 + times * nlevels(frame$cluster) * 1e-3 * max(1, times / 200)
  reference("glmmTMB", fit_glmmtmb, seconds)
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

with_weights <- function(fitter, frame, formula, ...) {
  do.call(fitter, list(formula, data = frame, weights = frame$n, ...))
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
  formula <- peer_formula(frame, nested_terms(frame, model))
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
  formula <- peer_formula(frame, nested_terms(frame, model))
  # It also stops short on columns of unlike scale, so it gets orthogonal ones that span the same.
  columns <- qr(as.matrix(frame[fixed_names(frame)]) / sqrt(nrow(frame)), tol = 0)
  turned <- with_cells(frame)
  turned[fixed_names(frame)] <- qr.Q(columns) * sqrt(nrow(frame))
  fit <- with_weights(lme4::glmer, turned, formula, family = peer_family(model), control = control)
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
    peer_formula(frame), data = frame,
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
  family <- peer_family(model)
  fit <- with_weights(
    glmmTMB::glmmTMB, with_cells(frame), peer_formula(frame, random), REML = model$method == "reml",
    family = if (model$facts$theta) glmmTMB::nbinom2() else family,
    start = if (!model$facts$canonical) list(beta = unname(flat_start(frame, family)))
  )
  if (model$facts$theta) model$theta <- sigma(fit)
  components <- c(peer_components(glmmTMB::VarCorr(fit)$cond), residual = sigma(fit)^2)
  if (decays) {
    theta <- unname(fit$fit$par[names(fit$fit$par) == "theta"])
    r <- if (even) theta[2] / sqrt(1 + theta[2]^2) else exp(-exp(theta[2]))
    if (r < 0) message("glmmTMB allows a negative CAC, and found ", signif(r, 2), ". ctwedge stops at 0.")
    components <- c(components, process = exp(2 * theta[1]), decay = r)
  }
  beta <- glmmTMB::fixef(fit)$cond
  variances <- mixed_variances(frame, model, beta, components)
  list(beta = beta, vcov = variances[vcov], deviance = 2 * fit$fit$objective, theta = model$theta)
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
  family$family <- sub("^quasi", "", family$family)
  fit <- geepack::geese.fit(
    x, frame$y, as.integer(frame$cluster), frame$known, weights = weights, family = family, corstr = "fixed",
    zcor = unlist(lapply(covariances, function(v) stats::cov2cor(v)[lower.tri(v)])),
    b = flat_start(frame, family), gm = 1, scale.fix = TRUE, control = geepack::geese.control(1e-9, 100)
  )
  if (fit$error != 0) message("geepack did not converge, so its figures may differ.")
  variances <- marginal_variances(frame, family, fit$beta, covariances)
  variances[c("model", "CR0")] <- list(fit$vbeta.naiv, fit$vbeta)
  list(beta = fit$beta, vcov = variances[vcov])
}
