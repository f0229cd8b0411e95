# The textbook's dense formulas, for the variances that a peer does not give. They share no code with
# the core, which is what makes them a check.

peer_clock <- function(frame, model) if (model$correlation == "ctd") frame$time else frame$period

# Z and G of one cluster: its cells, its intervention effect and its people.
random_design <- function(rows, model, components) {
  part <- function(name) if (isTRUE(is.finite(components[name]))) components[[name]] else 0
  clock <- peer_clock(rows, model)
  at <- unique(clock)
  people <- unique(rows$person)
  cells <- seq_along(at)
  slope <- length(at) + 1
  g <- diag(c(numeric(length(at)), part("intervention"), rep(part("person"), length(people))))
  g[cells, cells] <- part("cluster") + part("process") * part("decay")^abs(outer(at, at, "-"))
  g[cells, slope] <- g[slope, cells] <- part("covariance")
  z <- cbind(outer(clock, at, "=="), rows$trt, if (length(people) > 0) outer(rows$person, people, "=="))
  list(z = z, g = g)
}

mixed_variances <- function(frame, model, beta, components) {
  family <- peer_family(model)
  scale <- if (model$facts$continuous) components[["residual"]] else 1
  from_clusters(lapply(split(frame, frame$cluster), function(rows) {
    x <- as.matrix(rows[fixed_names(rows)])
    effects <- random_design(rows, model, components)
    mode <- cluster_mode(rows, drop(x %*% beta) + rows$known, effects, family, scale, model$facts$continuous)
    # How the linear predictor moves with the coefficients, once the mode has followed them.
    moved <- function(weight) x - effects$z %*% (spread_of(effects, weight) %*% crossprod(effects$z, weight * x))
    score <- crossprod(x, mode$score)
    if (!model$facts$continuous && model$method == "ml") {
      # The gradient of the determinant in Laplace's approximation.
      variances <- rowSums((effects$z %*% spread_of(effects, mode$observed)) * effects$z)
      score <- score - crossprod(moved(mode$observed), mode$slope * variances) / 2
    }
    list(information = crossprod(x, mode$expected * moved(mode$expected)), score = drop(score))
  }))
}

# The covariance of the random effects given the data. G may be singular, so it is never inverted.
spread_of <- function(effects, weight) {
  solve(diag(ncol(effects$z)) + effects$g %*% crossprod(effects$z, weight * effects$z), effects$g)
}

# Each row's score, its expected and observed curvature, and the slope of the latter, by differences of order 4.
row_derivatives <- function(rows, predictor, family, scale) {
  score <- function(shift) {
    mean <- family$linkinv(predictor + shift)
    rows$n * (rows$y - mean) * family$mu.eta(predictor + shift) / family$variance(mean) / scale
  }
  h <- 1e-3
  around <- matrix(vapply(h * (-2:2), score, predictor), ncol = 5)
  list(
    score = score(0),
    expected = rows$n * family$mu.eta(predictor)^2 / family$variance(family$linkinv(predictor)) / scale,
    observed = drop(around %*% c(-1, 8, 0, -8, 1)) / (12 * h),
    slope = drop(around %*% c(1, -16, 30, -16, 1)) / (12 * h^2)
  )
}

# Newton's steps to the mode of the random effects.
cluster_mode <- function(rows, fixed, effects, family, scale, linear) {
  z <- effects$z
  b <- numeric(ncol(z))
  for (iteration in 1:100) {
    at <- row_derivatives(rows, fixed + drop(z %*% b), family, scale)
    weight <- if (linear) at$expected else at$observed
    step <- drop(spread_of(effects, weight) %*% crossprod(z, weight * drop(z %*% b) + at$score)) - b
    if (max(abs(step)) <= 1e-10 * max(abs(b))) break
    if (!linear) step <- step / max(1, abs(step))
    while (!family$validmu(family$linkinv(fixed + drop(z %*% (b + step)))) && max(abs(step)) > 1e-12) step <- step / 2
    b <- b + step
  }
  at
}

marginal_variances <- function(frame, family, beta, covariances) {
  from_clusters(Map(function(rows, covariance) {
    x <- as.matrix(rows[fixed_names(rows)])
    predictor <- drop(x %*% beta) + rows$known
    mean <- family$linkinv(predictor)
    root <- sqrt(family$variance(mean))
    slopes <- x * family$mu.eta(predictor) / root
    solved <- solve(covariance, slopes)
    list(information = crossprod(slopes, solved), score = drop(crossprod(solved, (rows$y - mean) / root)))
  }, split(frame, frame$cluster), covariances))
}

independent_variances <- function(frame, model, beta, scale) {
  from_clusters(lapply(split(frame, frame$cluster), function(rows) {
    x <- as.matrix(rows[fixed_names(rows)])
    at <- row_derivatives(rows, drop(x %*% beta) + rows$known, peer_family(model), scale)
    list(information = crossprod(x, at$expected * x), score = drop(crossprod(x, at$score)))
  }))
}

from_clusters <- function(parts) {
  information <- Reduce(`+`, lapply(parts, `[[`, "information"))
  sandwich <- function(left_out) {
    tcrossprod(vapply(parts, function(part) {
      tryCatch(solve(information - left_out * part$information, part$score), error = function(singular) part$score * NA)
    }, parts[[1]]$score))
  }
  clusters <- length(parts)
  list(
    model = solve(information), CR0 = sandwich(0), CR1 = sandwich(0) * clusters / (clusters - 1),
    CR3 = sandwich(1)
  )
}
