# What to write in place of the arguments and terms that users know from glmer, geeglm, glmmTMB and coxph.

argument_habits <- c(
  offset = "Put it in the formula, as in y ~ offset(log(days)), or name the time at risk as `exposure`.",
  nAGQ = "Mixed models are fitted by Laplace's approximation, which is nAGQ = 1. Leave it out.",
  REML = "Use method = \"reml\" or method = \"ml\".",
  control = "The optimiser has no settings. Leave it out, and see the fit's `status`.",
  verbose = "The optimiser prints nothing. Leave it out, and see the fit's `status`.",
  na.action = "Rows with a missing value are always left out and counted, as under na.exclude. Leave it out.",
  contrasts = "Set them on the factor, as in contrasts(data$site) <- contr.sum, or with options(contrasts =).",
  random = "Name the `cluster` and the `correlation`: \"exch\" is (1 | cluster), and \"ne\" adds (1 | cluster:period).",
  id = "Name the column of clusters as `cluster`, and in a cohort that of participants as `person`.",
  corstr = "Use approach = \"gee\", with correlation = \"independence\", \"exch\", \"ne\" or \"dtd\".",
  waves = "Name the column of periods as `period`.",
  dispformula = "The dispersion is one number. For overdispersed counts use family = \"negbin\".",
  ziformula = "Zero inflation is not fitted. For counts with many zeros use family = \"negbin\".",
  ties = "The Cox model always uses Efron's method. Leave it out.",
  strata = "Use `trend_by`, which gives each stratum its own trend or baseline hazard.",
  robust = "Standard errors are cluster-robust by default. Choose them with `vcov` in sw_effect().",
  vcov = "Choose the standard errors afterwards, with `vcov` in sw_effect() or summary().",
  Hess = "Standard errors are always available. Leave it out.",
  covariates = "Put them on the right of the formula, as in y ~ age + sex."
)

# The arguments are not evaluated, since they may name columns.
refuse_habit <- function(name, opening = "Unknown argument") {
  if (name %in% names(argument_habits)) fail("sw_fit() has no argument `", name, "`. ", argument_habits[[name]])
  known <- setdiff(names(formals(sw_fit)), "...")
  distance <- utils::adist(name, known, ignore.case = TRUE)
  fail(
    opening, if (nzchar(name)) paste0(" `", name, "`"), ". ",
    if (nzchar(name) && min(distance) <= 2) paste0("The nearest is `", known[which.min(distance)], "`. "),
    "Check its spelling against ?sw_fit."
  )
}

term_habits <- c(
  strata = "Use `trend_by`, which gives each stratum its own trend or baseline hazard.",
  cluster = "The argument `cluster` names the clusters, and standard errors are cluster-robust by default.",
  frailty = "The mixed model has a frailty for each `cluster`, and `correlation` chooses its structure.",
  tt = "Give a row for each stretch of time, as in Surv(start, stop, status), and join them with `person`.",
  ar1 = "Use correlation = \"dtd\".",
  ou = "Use correlation = \"ctd\", with a `time`."
)

# With survival attached, such a term would be fitted as an ordinary covariate.
refuse_term_habits <- function(right) {
  found <- intersect(sub("^(survival|glmmTMB)::", "", top_calls(right)), names(term_habits))
  if (length(found) > 0) fail("The formula takes no term ", found[1], "(). ", term_habits[[found[1]]])
}
