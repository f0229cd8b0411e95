# Reads the names of values that are given for the two conditions, as in c(treated = 0.2, control = 0.3).

# "control", "treated" or NA for each name. Control is tried first, so that "no intervention" is control.
named_conditions <- function(names) {
  words <- gsub("[^a-z0-9]+", " ", tolower(gsub("([a-z])([A-Z])", "\\1 \\2", names)))
  control <- paste0(
    "\\b(control|ctr?l|usual|standard|baseline|placebo|compar|untreat|unexpos|non?(treat|interv))|",
    "\\b(no|non|not|none|without|before|pre|tau|soc|false)\\b|^[a-z]? ?0$"
  )
  treated <- "\\b(treat|interv|trt|active|expos|experiment)|\\b(after|post|true)\\b"
  ifelse(grepl(control, words), "control", ifelse(grepl(treated, words), "treated", NA))
}

control_first <- function(x, name) {
  if (!any(nzchar(names(x)))) return(x)
  conditions <- named_conditions(names(x))
  control <- which(conditions == "control")
  if (length(x) == 1) {
    if (name == "recruitment" && !is.na(conditions)) {
      fail("`recruitment` names only one condition. Give a pattern for each, or one without a name for both.")
    }
    return(x)
  }
  if (length(x) == 2 && length(control) == 0) control <- setdiff(1:2, which(conditions == "treated"))
  if (length(control) == 1) return(c(x[control], x[-control]))
  if (length(x) > 2 && length(control) == 0 && is.na(conditions[1])) return(x)
  fail(
    "`", name, "` has the names ", toString(names(x)), ", which do not say which value is under control. Use the ",
    "names `control` and `intervention`, or give the values without names, control first."
  )
}
