#' Read a trial's data file
#'
#' Reads CSV, TSV or xlsx, gzipped or not, as spreadsheets and hospital systems save them. The
#' encoding, delimiter, decimal mark and form of dates are detected, and titles and footnotes are set
#' aside with a message. Where a file can be read in two ways, you are asked to choose.
#'
#' Stata (`.dta`), SPSS (`.sav`, `.zsav`, `.por`) and SAS (`.sas7bdat`, `.xpt`) files are read through
#' haven. Columns keep their value labels, which a fit uses, and declared missing values become `NA`.
#' A SAS data set takes its labels from a catalogue beside it, of the same name or `formats.sas7bcat`.
#' R's own `.rds` and `.rda` files are refused, because loading one can run code.
#'
#' @param file The file's path.
#' @param sheet A workbook's sheet: a string is its name, and a number is its position. By default, the
#'   first visible sheet that is not empty is read.
#' @param date_order `"dmy"` or `"mdy"`, where the dates fit both.
#' @param decimal `"."` or `","`.
#' @param delimiter What separates fields; `"tab"` for a tab.
#' @param encoding The text's encoding.
#' @param header_row The row that holds the column names.
#' @param text Columns to keep as text.
#' @param all If `FALSE`, hidden and empty sheets are left out, so the first name is the default sheet.
#' @return `sw_read()` gives a data frame of numbers, text, dates and logical values. A column that
#'   cannot safely be converted stays text, with a warning that names the cell. `sw_sheets()` gives
#'   the names of a workbook's sheets, and none for any other file.
#' @examples
#' head(sw_read(sw_example("recruitment")))
#' sw_sheets(sw_example("recruitment"))
#' @export
sw_read <- function(file, sheet = NULL, date_order = NULL, decimal = NULL, delimiter = NULL,
                    encoding = NULL, header_row = NULL, text = NULL) {
  request <- list(
    file = check_path(file),
    sheet = if (is.numeric(sheet)) check_number(sheet) else check_text(sheet, optional = TRUE),
    date_order = check_text(date_order, optional = TRUE),
    decimal = check_text(decimal, optional = TRUE),
    delimiter = check_text(delimiter, optional = TRUE),
    encoding = check_text(encoding, optional = TRUE),
    header_row = check_number(header_row, optional = TRUE),
    text = check_text(text, several = TRUE, optional = TRUE)
  )
  format <- foreign_format(request$file)
  if (is.null(format)) read_columns(request) else read_foreign(format, request)
}

# A large table arrives a few columns at a time.
read_columns <- function(request) {
  answer <- ask_java("file.read", request)
  if (!answer$more) return(answer$table)
  on.exit(ask_java("file.close", list(), slow = FALSE))
  columns <- as.list(answer$table)
  while (answer$more) {
    answer <- ask_java("file.more", list())
    columns <- c(columns, answer$table)
  }
  list2DF(columns)
}

#' @rdname sw_read
#' @export
sw_sheets <- function(file, all = TRUE) {
  request <- list(file = check_path(file), all = check_flag(all))
  if (is.null(foreign_format(request$file))) ask_java("file.sheets", request)$sheets else character()
}

#' The example files
#'
#' @param name One of
#'   * `"disinvestment"`: the 84 cluster-period summaries of length of stay in Trial 1 of Haines et
#'     al. (2017), PLOS Medicine 14(10): e1002412, computed from its S2 Data (CC BY 4.0);
#'   * `"events"`: how many patients had an adverse event, a readmission or a long stay in the same
#'     ward-months, computed from that paper's S1 Data (CC BY 4.0);
#'   * `"recruitment"`: a simulated trial of six wards over seven periods, with dates;
#'   * `"study"`: a scenario file for [sw_study()].
#' @return The file's path.
#' @examples
#' sw_example("disinvestment")
#' @export
sw_example <- function(name) {
  files <- c(
    disinvestment = "disinvestment-summaries.csv",
    events = "disinvestment-events.csv",
    recruitment = "example-recruitment.csv",
    study = "example-study.json"
  )
  system.file("extdata", files[[check_choice(name, names(files))]], package = "ctwedge")
}
