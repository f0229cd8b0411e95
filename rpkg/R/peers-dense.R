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
  scale <- if (model$family == "gaussian") components[["residual"]] else 1
  from_clusters(lapply(split(frame, frame$cluster), function(rows) {
    x <- as.matrix(rows[fixed_names(rows)])
    effects <- random_design(rows, model, components)
    mode <- cluster_mode(rows, drop(x %*% beta) + rows$known, effects, family, scale)
    # How the linear predictor moves with the coefficients, once the mode has followed them.
    moved <- x - effects$z %*% (mode$spread %*% crossprod(effects$z, mode$weight * x))
    score <- crossprod(x, mode$score)
    if (model$family != "gaussian" && model$method == "ml") {
      # The gradient of the determinant in Laplace's approximation.
      slope <- mode$weight * (if (model$family == "binomial") 1 - 2 * mode$mean else 1)
      score <- score - crossprod(moved, slope * rowSums((effects$z %*% mode$spread) * effects$z)) / 2
    }
    list(information = crossprod(x, mode$weight * moved), score = drop(score))
  }))
}

# Newton's steps to the mode of the random effects. G may be singular, so it is never inverted.
cluster_mode <- function(rows, fixed, effects, family, scale) {
  z <- effects$z
  b <- numeric(ncol(z))
  for (iteration in 1:100) {
    mean <- family$linkinv(fixed + drop(z %*% b))
    weight <- rows$n * family$variance(mean) / scale
    score <- rows$n * (rows$y - mean) / scale
    spread <- solve(diag(ncol(z)) + effects$g %*% crossprod(z, weight * z), effects$g)
    step <- drop(spread %*% crossprod(z, weight * drop(z %*% b) + score)) - b
    if (max(abs(step)) <= 1e-10 * max(abs(b))) break
    b <- b + if (family$family == "gaussian") step else step / max(1, abs(step))
  }
  list(mean = mean, weight = weight, score = score, spread = spread)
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
