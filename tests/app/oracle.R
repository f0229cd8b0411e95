# A second R process, which gives the tests the package's own answers. It reads one piece of code a
# line, as a JSON string, and answers each with one line.

library(ctwedge)

requests <- file("stdin", "r")
while (length(line <- readLines(requests, 1, encoding = "UTF-8")) > 0) {
  answer <- tryCatch(
    {
      code <- parse(text = jsonlite::fromJSON(line), encoding = "UTF-8")
      utils::capture.output(value <- suppressWarnings(suppressMessages(eval(code, new.env()))))
      list(value = as.list(unname(unlist(value))))
    },
    error = function(problem) list(error = conditionMessage(problem))
  )
  writeLines(jsonlite::toJSON(answer, auto_unbox = TRUE, digits = I(12), na = "null"))
  flush(stdout())
}
