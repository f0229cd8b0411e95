# Results as tables of text for people to read. The report and the app share them.

dash <- "\u2013"

three_figures <- function(x) {
  text <- sub("\\.$", "", trimws(formatC(x, digits = 3, format = "fg", flag = "#")))
  far <- is.finite(x) & x != 0 & (abs(x) < 1e-6 | abs(x) >= 1e9)
  ifelse(is.na(x), dash, ifelse(far, sprintf("%.2e", as.double(x)), text))
}

whole_text <- function(x) ifelse(is.na(x), dash, format(round(x), big.mark = ",", scientific = FALSE, trim = TRUE))

p_text <- function(p) ifelse(is.na(p), dash, ifelse(p < 0.001, "< 0.001", sprintf("%.3f", p)))

interval_text <- function(table, number = three_figures) {
  ifelse(is.na(table$conf.low), dash, paste(number(table$conf.low), "to", number(table$conf.high)))
}

# A named list of columns. Escaping whole columns is many times quicker than a tag for each cell.
html_table <- function(columns, class = NULL) {
  line <- function(tag, text, attributes) paste0("<", tag, attributes, ">", htmltools::htmlEscape(text), "</", tag, ">")
  cells <- lapply(columns, function(column) enc2utf8(as.character(column)))
  numeric <- vapply(cells, function(text) all(is.na(text) | grepl("^((-?[0-9]|< |\u2013).{0,32})?$", text)), TRUE)
  align <- ifelse(numeric & seq_along(cells) > 1, " class=\"number\"", "")
  head <- paste(line("th", enc2utf8(names(cells)), paste0(" scope=\"col\"", align)), collapse = "\n")
  rows <- do.call(paste, c(unname(Map(line, "td", cells, align)), sep = "\n"))
  htmltools::div(class = "scroll", tabindex = 0, htmltools::tags$table(
    class = class,
    htmltools::HTML(paste0(
      "<thead><tr>", head, "</tr></thead><tbody>", paste0("<tr>", rows, "</tr>", collapse = "\n"), "</tbody>"
    ))
  ))
}

has_ratio <- function(fit) !is.null(fit_measure(fit, TRUE))

vcov_words <- function(vcov) if (vcov == "model") "model-based" else vcov

interval_heading <- function(vcov) paste("95%", vcov_words(vcov[1]), "interval")

# Terms such as exposure2 or difference:m, in words.
term_words <- function(terms, fit) {
  kind <- sub(":.*", "", terms)
  level <- ifelse(grepl(":", terms, fixed = TRUE), sub("^[^:]*:", "", terms), NA)
  words <- sub("^calendar", "Period ", sub("^exposure", "Exposure time ", capitalised_term(kind)))
  by <- fit$trial[["by"]]$name
  within <- ifelse(kind == "effect", paste(by, "=", level), paste0(words, ", ", by, " = ", level))
  between <- paste0(by, ": ", level, if (has_ratio(fit)) " over " else " less ", fit[["subgroups"]][1])
  ifelse(is.na(level), words, ifelse(kind == "difference", between, within))
}

capitalised_term <- function(kind) ifelse(kind == "effect", "Intervention", sub("^average$", "Average", kind))

# Effects are given as ratios wherever the link makes them so.
effect_heading <- function(fit) capitalised(fit_measure(fit, has_ratio(fit)))

effects_table <- function(table, fit) {
  ratio <- has_ratio(fit)
  stats::setNames(
    list(
      term_words(table$term, fit), three_figures(table$estimate), three_figures(table$std.error),
      interval_text(table), p_text(table$p.value)
    ),
    c(
      "Term", effect_heading(fit), if (ratio) "Standard error of its log" else "Standard error",
      interval_heading(table$vcov), "p-value"
    )
  )
}

mean_word <- function(fit) {
  switch(fit_family(fit)$family, poisson = "rate", binomial = "risk", if (fit$binary) "risk" else "mean")
}

# A ratio of means depends on where the scale's zero is, so only risks and rates get one.
margins_rows <- function(table, fit) table[table$term != "ratio" | mean_word(fit) != "mean", ]

margins_table <- function(table, fit) {
  table <- margins_rows(table, fit)
  word <- mean_word(fit)
  labels <- c(
    control = paste(capitalised(word), "under control"), treated = paste(capitalised(word), "under intervention"),
    difference = paste("Marginal", word, "difference"), ratio = paste("Marginal", word, "ratio")
  )
  stats::setNames(
    list(labels[table$term], three_figures(table$estimate), interval_text(table), p_text(table$p.value)),
    c("Quantity", "Estimate", interval_heading(table$vcov), "p-value")
  )
}

margins_sentence <- function(fit) {
  paste0(
    "These are the model's ", mean_word(fit), "s if everybody in the trial had been under each condition",
    if (mean_word(fit) == "rate") paste(", for a", if (has_offset(fit$trial)) "unit of exposure" else "row"), "."
  )
}

icc_table <- function(table, fit) {
  name <- toupper(sub("_.*", "", table$parameter))
  linked <- endsWith(table$parameter, "_link")
  scale <- if (any(linked)) ifelse(linked, paste0(", ", fit_family(fit)$link, " scale"), ", outcome's scale")
  stats::setNames(
    list(
      paste0(name, ifelse(grepl("_treated", table$parameter), " under intervention", ""), scale),
      three_figures(table$estimate), interval_text(table)
    ),
    c("Parameter", "Estimate", if (has_likelihood(fit)) "95% profile interval" else "Approximate 95% interval")
  )
}

# The labels of icc_table() already say what this note does.
explains_link <- function(text) startsWith(text, "Rows that end in _link")

# The height in inches that suits the plot of a fit's effects.
effect_inches <- function(fit) {
  groups <- length(fit[["subgroups"]])
  if (fit$model$effect == "constant") 1.6 + 0.35 * groups else 3.7 + 2 * (groups > 3)
}

joint_sentence <- function(what, test) {
  if (is.na(test$p.value)) return(paste0("There is no test of ", what, "."))
  paste0(
    "Test of ", what, ": F = ", three_figures(test$statistic), " on ", test$num.df, " and ", signif(test$den.df, 3),
    " degrees of freedom, p ", if (test$p.value >= 0.001) "= ", p_text(test$p.value), "."
  )
}

sensitivity_table <- function(table, fit) {
  effects <- effects_table(table, fit)
  c(
    list(Correlation = toupper(table$correlation), Trend = table$trend),
    if (length(unique(table$term)) > 1) effects else effects[-1],
    if (any(table$status == "failed")) list(Status = table$status)
  )
}

tests_table <- function(tests) {
  list(
    Test = c("Timing within periods", "Number recruited"), Change = paste(three_figures(tests$shift), tests$unit),
    "p-value" = p_text(tests$p.value),
    Allocations = paste(whole_text(tests$allocations), ifelse(tests$exact, "(all)", "(sampled)"))
  )
}

characteristic <- function(table) paste0(table$covariate, ifelse(is.na(table$level), "", paste(":", table$level)))

baseline_text <- function(table) {
  side <- function(name) {
    part <- function(what) table[[paste0(what, ".", name)]]
    ifelse(
      is.na(table$level), paste0(three_figures(part("mean")), " (", three_figures(part("sd")), ")"),
      paste0(whole_text(part("n")), " (", sprintf("%.1f", 100 * part("mean")), "%)")
    )
  }
  missing <- paste(whole_text(table$missing.control), "and", whole_text(table$missing.treated))
  c(
    list(
      Characteristic = paste0(characteristic(table), ifelse(is.na(table$level), ", mean (SD)", ", n (%)")),
      Control = side("control"), Intervention = side("treated")
    ),
    if (any(table$missing.control + table$missing.treated > 0)) {
      list(Missing = ifelse(duplicated(table$covariate), "", missing))
    }
  )
}

balance_table <- function(table) {
  level <- function(x) ifelse(is.na(table$level) | is.na(x), three_figures(x), sprintf("%.1f%%", 100 * x))
  list(
    Characteristic = characteristic(table), "Control, adjusted" = level(table$control),
    "Intervention, adjusted" = level(table$treated),
    "Standardised difference" = ifelse(is.na(table$std.difference), dash, sprintf("%.2f", table$std.difference)),
    "p-value" = p_text(table$p.value)
  )
}
