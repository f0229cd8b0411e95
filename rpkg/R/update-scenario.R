#' Change a scenario or an analysis
#'
#' The result is what [sw_scenario()] or [sw_analysis()] would give if it were called again with the
#' changed arguments. A scenario that was given `risks` keeps them under a new `link`, and one that was
#' given `effect` or `ratio` keeps that number. A new argument replaces an old one that cannot go with
#' it, as `cluster_sd` replaces `icc`.
#'
#' A scenario that comes from a fit, a search, a sample size calculation or a file was not given
#' arguments. Under a new `link` it keeps its risks.
#'
#' @param object A scenario or an analysis.
#' @param ... Named arguments to change. `NULL` restores the default.
#' @return An object of the same class.
#' @examples
#' scenario <- sw_scenario(sw_design(12, 5), size = 40, risks = c(0.4, 0.3), icc = 0.03, cac = 0.8)
#' update(scenario, link = "log", attrition = 0.1)
#' update(sw_analysis(approach = "gee"), correlation = "exch")
#' @export
update.sw_scenario <- function(object, ...) {
  changes <- named_changes(list(...), sw_scenario)
  old <- given_arguments(object)
  derived <- is.null(old)
  if (derived) old <- implied_arguments(restated(object, changes))
  if (any(baseline_arguments %in% names(changes))) old$average_baseline <- NULL
  merged <- function(arguments) c(arguments[!names(arguments) %in% names(changes)], changes)
  if (inherits(try_scenario(merged(old)), "error")) old <- without_replaced(old, changes)
  told <- c(
    if (!any(c("size", "design") %in% names(changes))) "size_reading",
    if (!any(c("effect", "ratio", "baseline", "family", "link") %in% names(changes))) {
      c("effect_scale", "family_implied", "continuous_baseline")
    },
    if (derived && !"effect" %in% names(changes)) "effect_scale"
  )
  result <- without_notes(told, build_scenario(merged(old)))
  tell_changed_meanings(object, result, names(changes), derived)
  stated <- !derived || any(effect_arguments %in% names(changes))
  if (stated) result else structure(result, arguments = NULL)
}

named_changes <- function(changes, maker) {
  if (length(changes) > 0 && (is.null(names(changes)) || !all(nzchar(names(changes))))) {
    fail("Unknown argument without a name. Name each argument to change, as in update(x, correlation = \"ne\").")
  }
  do.call(check_no_more, changes[!names(changes) %in% names(formals(maker))])
  twice <- names(changes)[duplicated(names(changes))]
  if (length(twice) > 0) fail("`", twice[1], "` is given twice. Give it once.")
  changes
}

without_notes <- function(codes, expression) {
  withCallingHandlers(
    expression,
    ctwedge_warning = function(note) if (isTRUE(note$code %in% codes)) invokeRestart("muffleWarning"),
    ctwedge_message = function(note) if (isTRUE(note$code %in% codes)) invokeRestart("muffleMessage")
  )
}

try_scenario <- function(arguments) {
  tryCatch(build_scenario(arguments, doubts = FALSE), ctwedge_input_error = identity)
}

# NULL if they were never kept, or if the list has been edited since.
given_arguments <- function(scenario) {
  spec <- scenario_spec(scenario)
  if (is.null(attr(scenario, "arguments"))) return(NULL)
  arguments <- c(attr(scenario, "arguments"), spec[intersect(c("design", "times"), names(spec))])
  again <- try_scenario(arguments)
  if (!inherits(again, "error") && isTRUE(all.equal(again, scenario, tolerance = 1e-12))) arguments
}

# The scenario's values, on the scale of a new link of the same family.
restated <- function(scenario, changes) {
  spec <- scenario_spec(scenario)
  new <- family_options(changes[["family"]], changes[["link"]])
  same_family <- is.null(new$family) || identical(tolower(new$family), spec[["family"]])
  if (!any(c("family", "link") %in% names(changes)) || !same_family || is.null(spec[["family"]])) return(spec)
  link <- if (is.null(new$link)) family_facts(spec$family)$link else new$link
  answer <- ask_java("study.scenario", list(scenario = spec, link = link), slow = FALSE)
  scenario_spec(as_scenario(answer$scenario, answer$format))
}

# A value that only spells out a default must not outlive what it was derived from.
implied_arguments <- function(spec) {
  if (!is.null(spec[["subgroups"]])) names(spec$subgroups) <- spec$subgroup_names
  if (!is.null(spec[["cluster_subgroups"]])) {
    spec$cluster_subgroups <- factor(spec$cluster_subgroups, spec$subgroup_names)
    spec[c("subgroups", "subgroup_unit")] <- NULL
  }
  if (!is.matrix(spec[["size"]]) && length(spec[["size"]]) > 1) spec$size_by <- "exposure"
  defaults <- c(
    icc_treated = identical(spec[["icc_treated"]], spec[["icc"]]), effect_type = spec$effect_type == "constant",
    effect_sd = identical(spec[["effect_sd"]], 0), subgroup_names = TRUE,
    cac = spec$correlation %in% c("exch", "independence")
  )
  spec[names(which(defaults))] <- NULL
  spec
}

# Drops the old arguments that the new ones replace, and keeps what they said of anything else.
without_replaced <- function(old, changes) {
  given <- names(changes)[lengths(changes) > 0]
  before <- try_scenario(old)
  old <- for_new_outcome(old, before, changes[given])
  if (!is.null(old[["cluster_subgroups"]]) && "design" %in% given && NROW(changes$design) != nrow(old$design)) {
    old <- by_shares(old, before, changes)
  }
  replaces <- list(
    risks = c("baseline", effect_arguments), rates = c("baseline", effect_arguments), effect = "ratio",
    ratio = "effect", iac = "person_sd", person_sd = "iac",
    cluster_sd = c("icc", if (identical(old[["icc_treated"]], old[["icc"]])) "icc_treated"),
    icc = c("cluster_sd", if (identical(old[["effect_sd"]], 0)) "effect_sd"),
    family = if (!is.null(family_options(changes[["family"]])$link)) "link",
    subgroups = "cluster_subgroups", cluster_subgroups = c("subgroups", "subgroup_unit")
  )
  if ("link" %in% given && !is.null(old[["family"]])) old$family <- family_options(old$family)$family
  old[c(unlist(replaces[given]), left_without_use(old, changes, given))] <- NULL
  old
}

effect_arguments <- c("effect", "ratio", "risks", "rates")
baseline_arguments <- c("baseline", "risks", "rates", "family")

# "risks", "rates", or for any other outcome a word that is no argument.
means_of <- function(family) {
  facts <- family_facts(family)
  if (isTRUE(facts$time_to_event)) "risks" else paste0(facts$mean, "s")
}

# Another family keeps only the means, if it has the same kind. Two risks are split into their parts if one changes.
for_new_outcome <- function(old, before, changes) {
  word <- means_of(before[["family"]])
  family <- family_options(changes[["family"]])$family
  words <- c(intersect(names(changes), c("risks", "rates")), if (!is.null(family)) means_of(family))
  other_means <- any(words != word)
  if (other_means || any(tolower(family) != family_facts(before[["family"]])$family)) {
    old[c("family", "link", "sd", "theta", "follow_up", "censoring", "competing_risk", "crossover")] <- NULL
  }
  if (other_means) old[c("baseline", "exposure", "risks", "rates")] <- NULL
  if (any(c("baseline", "effect", "ratio") %in% names(changes)) && word %in% names(old)) {
    scale <- changes[intersect(c("family", "link", "theta", "follow_up"), names(changes))]
    same <- build_scenario(c(old[!names(old) %in% names(scale)], scale), doubts = FALSE)
    parts <- c("family", "link", "baseline", "effect")
    old[c(word, parts)] <- c(list(NULL), unclass(same)[parts])
  }
  old
}

left_without_use <- function(old, changes, given) {
  removed <- setdiff(names(changes), given)
  cohort <- c("iac", "person_sd")
  groups <- c("subgroups", "cluster_subgroups")
  constant <- identical(old[["effect_type"]], "constant")
  unused <- list(
    effect_type = any(effect_arguments %in% given) & (constant | one_effect(changes)),
    cac = isTRUE(tolower(changes[["correlation"]]) %in% c("exch", "independence")),
    size_by = "size" %in% names(changes) & (length(changes[["size"]]) < 2 | is.matrix(changes[["size"]])),
    churn = any(cohort %in% removed) & !any(cohort %in% given)
  )
  c(names(Filter(isTRUE, unused)), if (any(groups %in% removed)) c(groups, "subgroup_effects", "subgroup_unit"))
}

one_effect <- function(changes) {
  length(c(changes[["effect"]], changes[["ratio"]], changes[["risks"]][-1], changes[["rates"]][-1])) == 1
}

by_shares <- function(old, before, changes) {
  if (any(c("cluster_subgroups", "subgroups") %in% names(changes))) return(old)
  tell(note(
    "subgroups_reassigned", "planning",
    "The new design has another number of clusters. They are assigned to the subgroups in the same shares, evenly ",
    "over the sequences. To say which cluster is in which, give `cluster_subgroups`."
  ))
  old$cluster_subgroups <- NULL
  utils::modifyList(old, list(
    subgroups = stats::setNames(before$subgroups, before$subgroup_names), subgroup_unit = "cluster"
  ))
}

#' @rdname update.sw_scenario
#' @export
update.sw_analysis <- function(object, ...) {
  changes <- named_changes(list(...), sw_analysis)
  old <- analysis_spec(object)
  if ("family" %in% names(changes) && !is.null(old[["family"]]) && !isTRUE(attr(object, "own_link"))) old$link <- NULL
  result <- do.call(sw_analysis, Filter(length, c(old[!names(old) %in% names(changes)], changes)))
  inherited <- !"link" %in% names(changes) && !is.null(old[["family"]]) && !isTRUE(attr(object, "own_link"))
  if (inherited) structure(result, own_link = NULL) else result
}

#' @export
update.sw_design <- function(object, ...) {
  fail("A design is only its matrix, and does not keep its arguments. Call sw_design() again with the new ones.")
}
