# Conditions, and the checks that arguments pass at the door. Ranges and option names are checked
# once, in Java.

fail <- function(..., kind = "input") {
  classes <- c(paste0("ctwedge_", kind, "_error"), "ctwedge_error")
  stop(errorCondition(paste0(...), class = classes, call = NULL))
}

# A note's code becomes a class of its condition, such as ctwedge_overdispersion.
tell <- function(notes) {
  for (k in seq_along(notes$text)) {
    warns <- notes$kind[k] == "warning"
    classes <- c(
      sprintf("ctwedge_%s", notes$code[k]),
      if (warns) c("ctwedge_warning", "warning") else c("ctwedge_message", "message"), "condition"
    )
    condition <- structure(class = classes, list(
      message = paste0(notes$text[k], if (!warns) "\n"), call = NULL,
      code = notes$code[k], subject = notes$subject[k], audience = notes$audience[k]
    ))
    if (warns) warning(condition) else message(condition)
  }
}

# A note that only R can give, in the form that Java's notes have.
note <- function(code, subject, ..., warning = FALSE, audience = "analyst") {
  list(
    text = paste0(...), kind = if (warning) "warning" else "note", code = code, subject = subject, audience = audience
  )
}

shown <- function(x) {
  if (is.atomic(x) && length(x) <= 4) deparse1(as.vector(x)) else paste("of class", class(x)[1])
}

utf8 <- function(x) {
  x <- as.character(x)
  other <- !validUTF8(x)
  if (any(other)) x[other] <- enc2utf8(x[other])
  x
}

check_text <- function(x, several = FALSE, optional = FALSE, name = deparse1(substitute(x))) {
  if (optional && is.null(x)) return(NULL)
  if (!is.character(x) || anyNA(x) || length(x) < 1 || (!several && length(x) > 1)) {
    fail("`", name, "` is ", shown(x), ". Give ", if (several) "strings" else "one string", ".")
  }
  utf8(x)
}

check_number <- function(x, several = FALSE, optional = FALSE, name = deparse1(substitute(x))) {
  if (optional && is.null(x)) return(NULL)
  if (!is.numeric(x) || anyNA(x) || length(x) < 1 || (!several && length(x) > 1)) {
    fail("`", name, "` is ", shown(x), ". Give ", if (several) "numbers" else "one number", ".")
  }
  as.double(x)
}

check_flag <- function(x, name = deparse1(substitute(x))) {
  if (!isTRUE(x) && !isFALSE(x)) fail("`", name, "` is ", shown(x), ". Give TRUE or FALSE.")
  isTRUE(x)
}

check_choice <- function(x, choices, name = deparse1(substitute(x))) {
  if (!check_text(x, name = name) %in% choices) {
    fail("`", name, "` is ", shown(x), ". Use one of: ", toString(choices), ".")
  }
  x
}

check_class <- function(x, class, name = deparse1(substitute(x))) {
  if (!inherits(x, class)) fail("`", name, "` is ", shown(x), ". Give the result of ", class, "().")
  if (is.list(x) && isTRUE(x[["format"]] > 3)) {
    fail("`", name, "` was saved by a later release of ctwedge. Upgrade the package.")
  }
  x
}

check_df <- function(df) {
  if (is.character(df)) check_text(df) else check_number(df, optional = TRUE)
}

# Without a seed, one is drawn from R's own generator, so that set.seed() governs it.
check_seed <- function(seed) {
  if (is.null(seed)) sample.int(.Machine$integer.max, 1) else check_number(seed)
}

check_path <- function(path, name = deparse1(substitute(path))) {
  path <- path.expand(check_text(path, name = name))
  # Java's working directory does not follow setwd().
  utf8(if (grepl("^([/\\\\]|[A-Za-z]:)", path)) path else file.path(getwd(), path))
}

check_no_more <- function(...) {
  if (...length() > 0) {
    extra <- names(match.call(expand.dots = FALSE)$...)
    fail(
      "Unknown argument", if (any(nzchar(extra))) paste0(" `", extra[nzchar(extra)][1], "`"),
      ". Check its spelling against the help page."
    )
  }
}

require_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    fail(purpose, " needs the package ", package, ". Run install.packages(\"", package, "\").")
  }
}

say <- function(...) {
  writeLines(strwrap(paste0(...), width = min(getOption("width"), 100)))
}
