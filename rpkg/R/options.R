# The options of a model, as Java takes them. Java checks their values and knows their defaults.
# A NULL correlation is the default, or independence where the other options allow nothing else.

model_options <- function(correlation, effect, trend, random_intervention, method, family = NULL,
                          link = NULL, approach = NULL, fixed = NULL, shared_trend = NULL,
                          cluster_effects = NULL, breaks = NULL) {
  model <- c(
    list(
      correlation = check_text(correlation, optional = TRUE),
      effect = check_text(effect),
      trend = check_text(trend),
      random_intervention = check_text(random_intervention),
      method = check_text(method, optional = TRUE),
      approach = check_text(approach, optional = TRUE),
      fixed = check_fixed(fixed),
      shared_trend = if (!is.null(shared_trend)) check_flag(shared_trend),
      cluster_effects = check_text(cluster_effects, optional = TRUE),
      breaks = check_breaks(breaks)
    ),
    family_options(family, link)
  )
  model[lengths(model) > 0]
}

# A family as glm() takes it: an object, the function that makes one, or its name.
family_options <- function(family, link = NULL) {
  link <- check_text(link, optional = TRUE)
  if (is.function(family)) family <- tryCatch(family(), error = function(problem) family)
  if (is.null(family) || is.character(family)) return(list(family = check_text(family, optional = TRUE), link = link))
  if (!inherits(family, "family")) {
    fail("`family` is ", shown(family), ". Give an object such as binomial(), or a name such as \"negbin\".")
  }
  name <- sub("^nbinom2$", "negbin", family$family)
  if (grepl("^(negative binomial|nbinom)", tolower(name))) {
    fail(
      "The family '", name, "' is not fitted. Use family = \"negbin\", whose variance is mu + mu^2 / theta, ",
      "with theta estimated from the data."
    )
  }
  if (name == "quasi") fail("The family 'quasi' is not fitted. Use quasibinomial() or quasipoisson().")
  if (!is.null(link) && !family$link %in% c(family_facts(name)$link, tolower(link))) {
    fail("`family` has the link '", family$link, "', but `link` is '", link, "'. Give the link once.")
  }
  list(family = name, link = if (is.null(link)) family$link else link)
}

# The last interval has no end, so Inf adds nothing.
check_breaks <- function(breaks) {
  if (is.null(breaks)) return(NULL)
  breaks <- check_number(breaks, several = TRUE)
  if (all(breaks == Inf)) 0 else breaks[breaks != Inf]
}

check_fixed <- function(fixed) {
  if (length(fixed) == 0) return(NULL)
  if (is.list(fixed) && all(lengths(fixed) == 1)) fixed <- unlist(fixed)
  if (!is.numeric(fixed) || is.null(names(fixed)) || !all(nzchar(names(fixed))) || anyDuplicated(names(fixed))) {
    fail(
      "`fixed` is ", shown(fixed), ". It holds correlations at given values, each named once, as in ",
      "c(icc = 0.05, cac = 0.8). Covariates go in the formula."
    )
  }
  stats::setNames(as.list(check_number(fixed, several = TRUE)), utf8(names(fixed)))
}

catalogue_cache <- new.env(parent = emptyenv())

# Each option's `values`, their `words`, its `default` and its `help`; the `links` of each family; the
# `structures` of each kind; and the `families`, as family_facts() reads them.
model_catalogue <- function() {
  if (is.null(catalogue_cache$value)) {
    answer <- ask_java("fit.options", list(), slow = FALSE)
    catalogue_cache$value <- answer[c("options", "links", "structures", "families")]
  }
  catalogue_cache$value
}

# What the core knows of a family under a link, by default its first. NULL if it has no such pair.
# - The outcome is `continuous`, `binary`, `counts`, `ordinal` or `time_to_event`.
# - The family is `quasi` or has a `theta`.
# - The link is `canonical` or `additive`, gives a `ratio`, or takes an `exposure`.
# - The words are `outcome`, `mean`, `scale` and `ratio_of`.
family_facts <- function(family = NULL, link = NULL) {
  catalogue <- model_catalogue()
  links <- catalogue$families[[tolower(c(family, catalogue$options$family$default)[1])]]
  links[[if (is.null(link)) 1 else tolower(link)]]
}

# A fit holds its facts, so that printing it needs no Java. Those that earlier releases saved do not.
fit_facts <- function(fit) {
  if (is.null(fit[["facts"]])) family_facts(fit$model[["family"]], fit$model[["link"]]) else fit[["facts"]]
}
