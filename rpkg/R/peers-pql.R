# Pseudo-likelihood by dense matrices, since no R package holds the scale at 1 under REML.

fit_dense_pql <- function(frame, model, vcov) {
  family <- peer_family(model)
  clusters <- split(frame, frame$cluster)
  components <- model$components
  components[is.na(components)] <- 0
  predictors <- lapply(clusters, function(rows) flat_predictor(frame, family) + rows$known)
  for (iteration in 1:200) {
    working <- Map(working_response, clusters, predictors, MoreArgs = list(family = family))
    solve_at <- function(values) dense_reml(working, model, stats::setNames(values, names(components)))
    if (length(components) > 0) {
      components[] <- stats::nlminb(
        components, function(values) solve_at(values)$deviance, scale = 1 / pmax(abs(components), 1e-3),
        lower = ifelse(names(components) == "covariance", -Inf, 0),
        upper = ifelse(names(components) == "decay", 1, Inf), control = list(rel.tol = 1e-13)
      )$par
    }
    fit <- solve_at(components)
    change <- max(abs(unlist(fit$predictors) - unlist(predictors)))
    share <- 1
    toward <- function(share) Map(function(old, new) old + share * (new - old), predictors, fit$predictors)
    while (!family$validmu(family$linkinv(unlist(toward(share))))) share <- share / 2
    predictors <- toward(share)
    if (change < 1e-7) break
  }
  list(beta = fit$beta, vcov = from_clusters(fit$parts)[vcov])
}

working_response <- function(rows, predictor, family) {
  mean <- family$linkinv(predictor)
  slope <- family$mu.eta(predictor)
  rows$y <- predictor - rows$known + (rows$y - mean) / slope
  rows$n <- rows$n * slope^2 / family$variance(mean)
  rows
}

# The linear mixed model of y with the known precisions n.
dense_reml <- function(clusters, model, components) {
  whitened <- lapply(clusters, function(rows) {
    effects <- random_design(rows, model, components)
    columns <- cbind(as.matrix(rows[fixed_names(rows)]), rows$y)
    random <- effects$z %*% (spread_of(effects, rows$n) %*% crossprod(effects$z, rows$n * columns))
    system <- diag(ncol(effects$z)) + effects$g %*% crossprod(effects$z, rows$n * effects$z)
    list(
      columns = columns, random = random, known = rows$known, logdet = c(determinant(system)$modulus),
      products = crossprod(columns, rows$n * (columns - random))
    )
  })
  total <- Reduce(`+`, lapply(whitened, `[[`, "products"))
  y <- ncol(total)
  beta <- solve(total[-y, -y], total[-y, y])
  residual <- c(-beta, 1)
  list(
    beta = beta,
    deviance = sum(vapply(whitened, `[[`, 0, "logdet")) + c(determinant(total[-y, -y])$modulus) +
      sum(total[y, ] * residual),
    predictors = lapply(whitened, function(one) drop(one$columns[, -y] %*% beta + one$random %*% residual) + one$known),
    parts = lapply(whitened, function(one) {
      list(information = one$products[-y, -y], score = drop(one$products[-y, ] %*% residual))
    })
  )
}
