# Turns one R vector into a column that Java takes: numbers, days, or codes into levels.

as_column <- function(x, name) {
  name <- utf8(name)
  if (is.numeric(x) && is.null(attributes(x))) return(list(name = name, numbers = x))
  x <- plain_values(x, exact = TRUE)
  if (inherits(x, c("Date", "POSIXt"))) return(list(name = name, days = as_days(x)))
  if (NCOL(x) != 1 || inherits(x, "difftime") || !typeof(x) %in% c("double", "integer", "logical", "character")) {
    fail("Column '", name, "' is of class ", class(x)[1], ". Convert it to numbers, text or dates.")
  }
  if (is.numeric(x)) list(name = name, numbers = as.double(x)) else as_labels(x, name)
}

as_labels <- function(x, name) {
  levels <- if (is.factor(x)) levels(x) else if (is.logical(x)) c(FALSE, TRUE) else unique(as.vector(x))
  codes <- if (is.factor(x)) as.integer(x) else match(x, levels)
  # read.csv() leaves the empty cells of a text column as "".
  blank <- is_blank(levels)
  if (any(blank)) codes[codes %in% which(blank)] <- NA
  if (!is.logical(x) && !all(validUTF8(levels))) note_encoding(levels, name)
  order <- if (is.ordered(x)) "ORDERED" else if (is.character(x)) "NONE" else "LISTED"
  list(name = name, codes = codes, levels = utf8(levels), order = order)
}

note_encoding <- function(text, name) {
  bad <- text[!validUTF8(text) & !validEnc(text)]
  if (length(bad) == 0) return()
  tell(note(
    "text_encoding", "data", "Column '", name, "' has text that is not valid UTF-8, such as '",
    iconv(bad[1], "UTF-8", "UTF-8", sub = "byte"), "'. Its values are kept apart, and shown in that form. If the ",
    "file is in Latin-1, read it with sw_read(), or with fileEncoding = \"latin1\"."
  ))
}

is_blank <- function(text) {
  text <- as.character(text)
  blank <- is.na(text) | !nzchar(text)
  spaced <- which(startsWith(text, " "))
  blank[spaced] <- !grepl("[^ ]", text[spaced], useBytes = TRUE)
  blank
}

# For the roles in which value labels say what the codes mean.
labelled_column <- function(x, name) {
  labels <- attr(x, "labels", exact = TRUE)
  if (is.null(names(labels)) || is.factor(x)) return(as_column(x, name))
  if (is.character(labels)) return(as_column(text_labels(plain_values(x), x), name))
  labels <- labels[!is.na(labels)]
  column <- as_column(x, name)
  if (length(labels) == 0 || !is.numeric(labels)) return(column)
  c(column, list(values = as.double(labels), labels = utf8(names(labels))))
}

# Where the codes of `x` are text, their labels stand in for them.
text_labels <- function(values, x) {
  labels <- attr(x, "labels", exact = TRUE)
  if (!is.character(labels) || !is.character(values)) return(values)
  ifelse(values %in% labels, names(labels)[match(values, labels)], values)
}

as_days <- function(x) {
  if (inherits(x, "Date")) return(as.double(x))
  clock <- as.POSIXlt(x)
  as.double(as.Date(clock)) + (clock$hour * 3600 + clock$min * 60 + clock$sec) / 86400
}

# Instants are read on the clock of the trial's times, whatever zone they are shown in.
on_clock <- function(x, zone) {
  if (inherits(x, "POSIXt") && !is.null(zone)) .POSIXct(as.double(as.POSIXct(x)), zone) else x
}

time_zone <- function(x) c(attr(x, "tzone"), "")[1]

time_values <- function(x) {
  if (!is.character(x) && !is.factor(x)) return(x)
  text <- as.character(x)
  dates <- as.Date(text, format = "%Y-%m-%d")
  iso <- grepl("^\\d{4}-\\d\\d-\\d\\d$", text) & !is.na(dates)
  if (all(iso | is.na(text) | text == "")) dates else x
}

# What a vector holds, where its class stores it as something else.
plain_values <- function(x, exact = FALSE) {
  if (inherits(x, "integer64")) return(integer64_values(x, exact))
  declared <- !is.null(attr(x, "na_values")) || !is.null(attr(x, "na_range"))
  if (inherits(x, "haven_labelled") || declared) unlabel(x) else x
}

# haven keeps SPSS's user-defined missing values as ordinary ones.
unlabel <- function(x) {
  values <- as.vector(unclass(x))
  range <- attr(x, "na_range")
  values[values %in% attr(x, "na_values")] <- NA
  if (!is.null(range)) values[values >= range[1] & values <= range[2]] <- NA
  values
}

# bit64 keeps an integer in the bits of a double, and may not be loaded to read it. With `exact`,
# integers too long for a double become text, so that ids stay apart.
integer64_values <- function(x, exact) {
  bytes <- writeBin(as.vector(unclass(x)), raw(), endian = "little")
  parts <- matrix(readBin(bytes, "integer", 4 * length(x), size = 2, signed = FALSE, endian = "little"), 4)
  low <- parts[1, ] + 65536 * parts[2, ]
  high <- parts[3, ] + 65536 * (parts[4, ] - 65536 * (parts[4, ] >= 32768))
  values <- high * 2^32 + low
  values[high == -2^31 & low == 0] <- NA
  if (!exact || !any(abs(values) >= 2^53, na.rm = TRUE)) return(values)
  high <- high * sign(values)
  tail <- high %% 1e5 * 2^32 + low * sign(values)
  digits <- sprintf("%.0f%05.0f", high %/% 1e5 * 2^32 + tail %/% 1e5, tail %% 1e5)
  ifelse(is.na(values), NA, paste0(ifelse(values < 0, "-", ""), sub("^0+(.)", "\\1", digits)))
}

# As in lm(), a level that addNA() made is a category, and not a missing value.
keep_na_level <- function(x) {
  if (is.factor(x) && anyNA(levels(x))) {
    attr(x, "levels")[is.na(levels(x))] <- if ("NA" %in% levels(x)) "<NA>" else "NA"
  }
  x
}
