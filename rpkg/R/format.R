#' Format numbers as the report does
#'
#' Thousands have no separator, since many readers take a comma for the decimal mark. A missing value
#' becomes a dash.
#'
#' @param x Numbers.
#' @param style `"figures"` for three significant figures, `"whole"` for a count, `"percent"` for a
#'   proportion as a percentage, or `"p"` for a p-value.
#' @return A character vector as long as `x`.
#' @examples
#' sw_format(c(0.04567, 1234.5, NA))
#' sw_format(c(0.312, 0.00042), "percent")
#' sw_format(c(0.0312, 0.00004), "p")
#' @export
sw_format <- function(x, style = "figures") {
  if (!is.numeric(x) && !all(is.na(x))) fail("`x` is ", shown(x), ". Give numbers.")
  styles <- list(figures = three_figures, whole = whole_text, percent = percent_text, p = p_text)
  as.character(styles[[check_choice(style, names(styles))]](as.double(x)))
}

dash <- "\u2013"

three_figures <- function(x) {
  text <- sub("\\.$", "", trimws(formatC(x, digits = 3, format = "fg", flag = "#", decimal.mark = ".")))
  far <- is.finite(x) & x != 0 & (abs(x) < 1e-6 | abs(x) >= 1e9)
  ifelse(is.na(x), dash, ifelse(far, sprintf("%.2e", as.double(x)), text))
}

whole_text <- function(x) ifelse(is.na(x), dash, sprintf("%.0f", as.double(x)))

# A proportion in percentage points. A rare risk keeps two significant figures.
points_text <- function(share) {
  points <- 100 * share
  decimals <- ifelse(is.finite(points) & points != 0, pmin(pmax(1, 1 - floor(log10(abs(points)))), 4), 1)
  ifelse(is.na(share), dash, sprintf("%.*f", as.integer(decimals), points))
}

percent_text <- function(share) ifelse(is.na(share), dash, paste0(points_text(share), "%"))

# A round share, such as a confidence level or a mark on an axis.
percent <- function(share) sprintf("%.6g%%", round(100 * share, 10))

p_text <- function(p) ifelse(is.na(p), dash, ifelse(p < 0.001, "< 0.001", sprintf("%.3f", p)))

# What follows "p" in a sentence.
p_words <- function(p) paste0(ifelse(p < 0.001, "", "= "), p_text(p))

interval_text <- function(table, number = three_figures) {
  ifelse(is.na(table$conf.low), dash, paste(number(table$conf.low), "to", number(table$conf.high)))
}

interval_heading <- function(level) paste(percent(level), "CI")

count_words <- function(number, noun) paste0(whole_text(number), " ", noun, ifelse(number == 1, "", "s"))

and_list <- function(x) if (length(x) > 1) paste(toString(x[-length(x)]), "and", x[length(x)]) else x

capitalised <- function(text) paste0(toupper(substring(text, 1, 1)), substring(text, 2))
