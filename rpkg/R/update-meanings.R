# A value that update() keeps can mean something else beside a new one. If the user never typed it, that is a warning.

tell_changed_meanings <- function(old, new, changed, derived) {
  say <- function(code, ...) tell(note(code, "planning", ..., warning = derived))
  same_family <- identical(old[["family"]], new[["family"]])
  if (same_family && !any(baseline_arguments %in% changed) && !identical(old[["follow_up"]], new[["follow_up"]])) {
    say(
      "risk_kept", "The risks are by the end of follow-up, and they stay as they were. So the new `follow_up` changes ",
      "the hazard, and not the number of events. Give the `baseline` or the `risks` for the new length as well."
    )
  }
  if (!is.null(old[["average_baseline"]]) && is.null(new[["average_baseline"]])) {
    say(
      "adjustment_lost", "The scenario's baseline stood for the precision of a fit whose means differ with its ",
      "covariates, periods or subgroups. The new one does not, so the power may be too high for such an analysis."
    )
  }
  conditional <- c(!is.null(old[["cluster_sd"]]), !is.null(new[["cluster_sd"]]))
  binary <- same_family && isTRUE(family_facts(new[["family"]])$binary)
  if (binary && conditional[1] != conditional[2] && !any(effect_arguments %in% changed)) {
    scale <- ifelse(conditional, "conditional on the cluster", "marginal")
    say(
      "effect_scale_changed", "The risk and the effect were ", scale[1], ". They keep their values, but are now ",
      scale[2], ", and the usual analysis changes with them. To keep their meaning, change `",
      if (conditional[1]) "cluster_sd" else "icc", "`."
    )
  }
}
