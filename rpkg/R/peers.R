# The peers of sw_crosscheck(). Columns get our own names, so that no user's text enters a formula.

peer_frame <- function(fit) {
  parts <- ask_about(fit, "fit.frame")
  values <- function(column) if (is.null(column$codes)) c(column$numbers, column$days) else column$codes
  frame <- data.frame(
    y = values(fit$trial$outcome), cluster = values(fit$trial$cluster),
    period = parts$period, time = parts$time, trt = parts$trt
  )
  frame[paste0("x", seq_along(parts$x))] <- parts$x
  frame <- frame[!is.na(frame$trt), ]
  frame$cluster <- factor(frame$cluster)
  frame[order(frame$cluster, frame$period, frame$time), ]
}

fixed_names <- function(frame) grep("^x", names(frame), value = TRUE)

peer_formula <- function(frame, random = NULL) {
  stats::reformulate(c("0", fixed_names(frame), random), "y")
}

# The guesses at time follow the cube of the matrices that each peer factorises.
choose_peer <- function(model, frame, sandwich) {
  cubes <- sum(table(frame$cluster)^3)
  club <- if (sandwich) "clubSandwich"
  peer <- function(packages, fit, seconds) {
    list(packages = packages, name = paste(packages, collapse = " with "), fit = fit, seconds = seconds)
  }
  if (model$correlation %in% c("exch", "ne")) {
    return(peer(c("lmerTest", club), fit_lmer, sandwich * cubes * 3e-9))
  }
  times <- length(unique(frame$time))
  if (model$correlation == "dtd") return(peer("glmmTMB", fit_glmmtmb, nrow(frame) * 2e-4))
  if (times <= 1000 && times < nrow(frame) / 2) {
    return(peer("glmmTMB", fit_glmmtmb, nrow(frame) * 2e-4 + times * nlevels(frame$cluster) * 1e-3))
  }
  peer(c("nlme", club), fit_nlme, cubes * 1.5e-7)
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

fit_lmer <- function(frame, model, vcov) {
  random <- c(
    switch(model$random_intervention,
      none = "(1 | cluster)", independent = "(1 + trt || cluster)", correlated = "(1 + trt | cluster)"
    ),
    if (model$correlation == "ne") "(1 | cluster:period)"
  )
  frame$period <- factor(frame$period)
  fit <- lmerTest::lmer(peer_formula(frame, random), frame, REML = model$method == "reml")
  with_sandwiches(fit, lme4::fixef(fit), frame, vcov)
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
  clock <- if (model$correlation == "dtd") frame$period else frame$time
  at <- sort(unique(clock))
  frame$at <- glmmTMB::numFactor(clock)
  # ar1() counts levels, and so would step over a period that nobody was seen in.
  even <- model$correlation == "dtd" && all(diff(at) == 1)
  random <- c(
    if (even) "ar1(0 + at | cluster)" else "ou(0 + at | cluster)",
    if (model$random_intervention != "none") "(0 + trt | cluster)"
  )
  fit <- glmmTMB::glmmTMB(peer_formula(frame, random), frame, REML = model$method == "reml")
  theta <- fit$fit$par[names(fit$fit$par) == "theta"]
  r <- if (even) theta[2] / sqrt(1 + theta[2]^2) else exp(-exp(theta[2]))
  if (r < 0) message("glmmTMB allows a negative CAC, and found ", signif(r, 2), ". ctwedge stops at 0.")
  g <- rbind(cbind(exp(2 * theta[1]) * r^abs(outer(at, at, "-")), 0), 0)
  if (length(theta) > 2) g[length(g)] <- exp(2 * theta[3])
  beta <- glmmTMB::fixef(fit)$cond
  z <- function(rows) cbind(outer(clock[rows], at, "=="), frame$trt[rows])
  variances <- textbook_variances(frame, beta, z, g, sigma(fit)^2)
  list(beta = beta, vcov = variances[vcov], deviance = 2 * fit$fit$objective)
}

# An independent route to the variances, for V = ZGZ' + residual * I, by Woodbury's identity.
textbook_variances <- function(frame, beta, z, g, residual) {
  p <- seq_along(beta)
  parts <- lapply(split(seq_len(nrow(frame)), frame$cluster), function(rows) {
    x <- as.matrix(frame[rows, fixed_names(frame)])
    both <- cbind(x, frame$y[rows] - x %*% beta)
    zi <- z(rows)
    inner <- solve(diag(residual, ncol(zi)) + crossprod(zi) %*% g, crossprod(zi, both))
    crossprod(x, both - zi %*% g %*% inner) / residual
  })
  information <- Reduce(`+`, parts)[, p]
  sandwich <- function(left_out) {
    scores <- vapply(parts, function(part) {
      tryCatch(solve(information - left_out * part[, p], part[, -p]), error = function(singular) beta * NA)
    }, beta)
    tcrossprod(scores)
  }
  clusters <- length(parts)
  list(
    model = solve(information), CR0 = sandwich(0), CR1 = sandwich(0) * clusters / (clusters - 1),
    CR3 = sandwich(1)
  )
}
