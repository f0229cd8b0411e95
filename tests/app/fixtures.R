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

graded <- transform(as_paper(small), grade = rep_len(c(1, 2, 2, 3, 4, 3, 1), nrow(small)))
graded$y <- graded$y + (graded$grade == 2)
book <- openxlsx::buildWorkbook(list(Draft = graded[1:50, ], Final = graded))
openxlsx::sheetVisibility(book)[1] <- "hidden"
openxlsx::saveWorkbook(book, "graded.xlsx")

set.seed(2)
parallel <- data.frame(cluster = rep(1:10, each = 30), trt = rep(0:1, each = 150))
parallel$y <- rbinom(300, 1, plogis(rnorm(10, sd = 0.5)[parallel$cluster] - 0.5 * parallel$trt))
parallel$stay <- round(rlnorm(300, 2 + rnorm(10, sd = 0.2)[parallel$cluster]), 2)
write.csv(parallel, "parallel.csv", row.names = FALSE)
write.csv(aggregate(list(n = parallel$y), parallel[1:3], length), "frequencies.csv", row.names = FALSE)

writeLines(c("ward,period,trt,y", "A,1,0,1.5", "A,2", "B,1,0,2"), "broken.csv")

marked <- as_paper(small)
marked$id_cluster[marked$id_cluster == 1] <- "<img src=x onerror=\"window.hit=1\">"
marked$trt[1] <- NA
names(marked)[5] <- "<b>y</b>`); stop(\"ran\") #"
marked$id_cluster[marked$id_cluster == 2] <- "=1+1"
marked[["@<i>group</i>"]] <- c("=2+2", "<b>a & b</b>")
write.csv(marked, "markup.csv", row.names = FALSE)

set.seed(1)
binary <- sw_simulate(sw_scenario(
  sw_design(8, 5),
  size = 25, risks = c(0.35, 0.22), icc = 0.04, cac = 0.7, days = 28, start_date = "2024-01-01"
), 4)
rows <- nrow(binary)
people <- data.frame(
  ward = LETTERS[binary$cluster], period = binary$period, date = binary$date, trt = binary$trt,
  status = c("home", "readmitted")[binary$y + 1], age = round(rnorm(rows, 68, 9)),
  sex = sample(c("f", "m"), rows, TRUE), one = 1
)
people$age[c(5, 300, 700)] <- NA
write.csv(people, "binary.csv", row.names = FALSE)
mixed <- cbind(people, died = rbinom(rows, 1, 0.1), stay = round(rlnorm(rows, 2), 1) + 0.1, falls = rpois(rows, 0.6))
mixed$score <- round(rnorm(rows, 50, 10))
mixed$unit <- sample(c("a, east", "b", "c"), rows, TRUE)
mixed$grade <- sample(c("none", "mild", "severe"), rows, TRUE)
mixed$left <- sample(c("censored", "died", "discharged"), rows, TRUE)
write.csv(mixed, "five outcomes.csv", row.names = FALSE)
saveRDS(people, "binary.rds")

spss <- people
spss$trt <- haven::labelled(1 - people$trt, c(Intervention = 0, "Usual care" = 1))
spss$status <- haven::labelled(binary$y + 1, c(Home = 1, Readmitted = 2))
spss$age <- haven::labelled_spss(replace(people$age, is.na(people$age), 999), c(Unknown = 999), na_values = 999)
haven::write_sav(spss, "binary.sav")
haven::write_xpt(transform(people, status = binary$y), "binary.xpt")

falls <- small[c("cluster", "period", "trt")]
falls$days <- sample(2:20, nrow(falls), TRUE)
falls$falls <- rpois(nrow(falls), falls$days * 0.1 * exp(rnorm(8, sd = 0.3)[falls$cluster] - 0.3 * falls$trt))
haven::write_dta(falls, "falls.dta")

cohort <- sw_simulate(sw_scenario(sw_design(8, 5), size = 12, icc = 0.05, cac = 0.8, iac = 0.4, effect = 0.3), 5)
cohort <- data.frame(cohort[c("cluster", "period", "trt", "y")], id = cohort$person)
cohort$sex <- c("f", "m")[cohort$id %% 2 + 1]
write.csv(cohort, "cohort.csv", row.names = FALSE)

# The small trial as a hospital might send it: each site numbers its wards and keeps its own calendar,
# the intervention has two phases, and the dates are a spreadsheet's numbers.
site <- (small$cluster - 1) %/% 4
untidy <- data.frame(
  hospital = c("North", "South")[site + 1], ward = (small$cluster - 1) %% 4 + 1, period = small$period,
  phase = small$trt * (1 + (small$period == 5)), day = as.numeric(small$date - as.Date("1899-12-30")) + 40 * site,
  opened = as.Date("2024-01-01") + 40 * site, y = small$y
)
write.csv(untidy, "untidy.csv", row.names = FALSE)
daily <- aggregate(list(n = small$y), small[c("cluster", "period", "date", "trt")], length)
write.csv(daily, "daily.csv", row.names = FALSE)
