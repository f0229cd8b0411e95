# Writes the files that the browser uploads, into the working directory.

library(ctwedge)

trial <- function(clusters, periods, size, seed) {
  scenario <- sw_scenario(
    sw_design(clusters, periods),
    size = size, icc = 0.05, cac = 0.6, effect = 0.3, correlation = "ctd", trend = "continuous",
    recruitment = c("uniform", "cluster-period-mixed"), days = 28, start_date = "2024-01-01"
  )
  data <- sw_simulate(scenario, seed)
  data$y <- round(data$y, 4)
  data
}

as_paper <- function(data) {
  data.frame(id_cluster = data$cluster, time = data$period, cal = data$date, trt = data$trt, y = data$y)
}

small <- trial(8, 5, 20, 1)
write.csv(as_paper(small), "paper.csv", row.names = FALSE)
write.csv(as_paper(small)[1:4], "no outcome.csv", row.names = FALSE)
write.csv(as_paper(trial(96, 5, 30, 2)), "large.csv", row.names = FALSE)
write.csv(as_paper(trial(20, 6, 125, 3)), "15000.csv", row.names = FALSE)

european <- data.frame(
  Station = small$cluster, Monat = small$period, Datum = format(small$date, "%d.%m.%Y"),
  Arm = ifelse(small$trt == 1, "yes", "no"), Wert = small$y
)
write.csv2(european, "semicolons.csv", row.names = FALSE)
openxlsx::write.xlsx(
  list(About = data.frame(topic = c("a", "b"), text = c("c", "d")), People = as_paper(small)), "book.xlsx"
)

writeLines(c("ward,period,trt,y", "A,1,0,1.5", "A,2", "B,1,0,2"), "broken.csv")

marked <- as_paper(small)
marked$id_cluster[marked$id_cluster == 1] <- "<img src=x onerror=\"window.hit=1\">"
marked$trt[1] <- NA
names(marked)[5] <- "<b>y</b>`); stop(\"ran\") #"
write.csv(marked, "markup.csv", row.names = FALSE)
