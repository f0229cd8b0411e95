# Stata, SPSS and SAS files, through haven.

foreign_format <- function(file) {
  ask_java("file.format", list(file = file), slow = FALSE)$format
}

read_foreign <- function(format, request) {
  require_package("haven", "Reading a Stata, SPSS or SAS file")
  takes <- c("file", "text", if (format %in% c("DTA", "SAV", "SAS7BDAT")) "encoding")
  idle <- setdiff(names(Filter(Negate(is.null), request)), takes)
  if (length(idle) > 0) fail("`", idle[1], "` does not apply to this Stata, SPSS or SAS file. Leave it out.")
  file <- request$file
  data <- tryCatch(
    switch(format,
      DTA = haven::read_dta(file, encoding = request$encoding),
      SAV = haven::read_sav(file, encoding = request$encoding, user_na = TRUE),
      POR = haven::read_por(file, user_na = TRUE),
      SAS7BDAT = haven::read_sas(file, sas_catalogue(file), encoding = request$encoding),
      XPT = haven::read_xpt(file)
    ),
    error = function(problem) {
      fail(
        "Cannot read '", file, "'. ", conditionMessage(problem),
        "\nCheck that the file is complete, set `encoding`, or export it as CSV."
      )
    }
  )
  declared <- vapply(data, function(x) sum(is_declared_missing(x)), 0)
  if (any(declared > 0)) {
    counts <- paste0(declared, " in '", names(data), "'")[declared > 0]
    tell(note("declared_missing", "file", "Declared missing values are read as NA: ", toString(counts, 300), "."))
  }
  data <- list2DF(Map(foreign_column, data, names(data)), nrow(data))
  for (name in request$text) {
    if (!name %in% names(data)) fail("There is no column '", name, "'. The file has: ", toString(names(data), 300), ".")
    x <- data[[name]]
    data[[name]] <- as.character(if (haven::is.labelled(x)) haven::as_factor(x) else x)
  }
  data
}

# SAS keeps value labels in a file of their own.
sas_catalogue <- function(file) {
  beside <- c(sub("([.]sas7bdat)?$", ".sas7bcat", file), file.path(dirname(file), "formats.sas7bcat"))
  found <- beside[file.exists(beside)]
  if (length(found) == 0) return(NULL)
  tell(note("sas_catalogue", "file", "Value labels are taken from '", basename(found[1]), "'."))
  found[1]
}

# SPSS declares codes and ranges. Stata and SAS have lettered missing values, which haven tags.
is_declared_missing <- function(x) {
  values <- as.vector(unclass(x))
  (is.na(x) & !is.na(values)) | if (is.double(values)) haven::is_tagged_na(values) else FALSE
}

# Missing values lose their labels too, so that a column whose only label is "Refused" is plain numbers.
foreign_column <- function(x, name) {
  # Times of day, like a workbook's, are text and not seconds.
  if (inherits(x, "hms")) return(as.character(x))
  if (is.object(x) && !haven::is.labelled(x)) return(haven::zap_formats(x))
  values <- as.vector(unclass(x))
  values[is.na(x) | if (is.character(values)) !nzchar(values) else FALSE] <- NA
  labels <- attr(x, "labels", exact = TRUE)
  range <- attr(x, "na_range")
  missing <- is.na(labels) | labels %in% attr(x, "na_values")
  if (!is.null(range)) missing <- missing | (labels >= range[1] & labels <= range[2])
  label <- attr(x, "label", exact = TRUE)
  if (all(missing)) return(structure(values, label = label))
  haven::labelled(values, one_label_a_value(labels[!missing], name), label)
}

# A file may label a value twice, which haven reads but cannot work with.
one_label_a_value <- function(labels, name) {
  first <- match(labels, labels)
  other <- match(TRUE, names(labels) != names(labels)[first])
  if (!is.na(other)) {
    tell(note(
      "repeated_value_label", "file", "Column '", name, "' labels the value ", labels[[other]], " both '",
      names(labels)[first[other]], "' and '", names(labels)[other], "'. The first label of each value was kept.",
      warning = TRUE
    ))
  }
  labels[!duplicated(labels)]
}
