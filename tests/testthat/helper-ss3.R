example_ss3 <- function() system.file("extdata", "example_ss3", package = "halibut")

example_ss3_lines <- function() readLines(file.path(example_ss3(), "Report.sso.gz"))

quiet_ss3 <- function(...) suppressMessages(read_ss3(...))

# Writes `lines` as the report of a new folder, which lasts as long as the calling test.
ss3_folder <- function(lines, sep = "\n", frame = parent.frame()) {
  folder <- withr::local_tempdir(.local_envir = frame)
  file <- file(file.path(folder, "Report.sso"), "wb")
  on.exit(close(file))
  writeLines(lines, file, sep = sep, useBytes = TRUE)
  folder
}

# The lines from a table's title to the blank line after it.
ss3_span <- function(lines, title) {
  first <- max(grep(paste0("^ ?", title, "( |$)"), lines))
  first:min(which(lines == "" & seq_along(lines) > first), length(lines))
}

# A table by way of read.table(), so that expected values do not pass through the package's parser.
plain_ss3_table <- function(lines, title, header) {
  lines <- lines[ss3_span(lines, title)[-1]]
  lines <- lines[grep(header, lines, ignore.case = TRUE)[1]:length(lines)]
  lines <- lines[cumsum(grepl("^(#|\\s*$)", lines)) == 0]
  names <- sub("^Gender$", "Sex", scan(text = lines[1], what = "", quiet = TRUE))
  utils::read.table(text = lines[-1], col.names = make.unique(names), check.names = FALSE,
                    fill = TRUE, flush = TRUE, na.strings = c("_", "NA"), comment.char = "")
}

# Replaces a table by `change()` of it. The header must be the line under the title.
edit_ss3_table <- function(lines, title, change) {
  span <- ss3_span(lines, title)
  table <- change(plain_ss3_table(lines, title, " "))
  append(lines[-span], c(lines[span[1]], paste(names(table), collapse = " "),
                         do.call(paste, unname(table)), ""), span[1] - 1)
}

plain_derived <- function(lines, labels) {
  line <- grep(sprintf("^ *(%s) ", labels), lines, value = TRUE, ignore.case = TRUE)
  as.double(scan(text = line[1], what = "", quiet = TRUE)[2])
}

# The worst relative error, ignoring values below a millionth of the largest.
worst_error <- function(model, report) {
  stopifnot(length(model) == length(report), length(report) > 0)
  compared <- report > 1e-6 * max(report)
  max(abs(model[compared] / report[compared] - 1))
}

# How far a replay is from the report's own tables.
history_errors <- function(model, lines) {
  run <- replay(model)
  series <- plain_ss3_table(lines, "TIME_SERIES", "^Area ")
  series <- series[series$Era == "TIME", ]
  numbers <- plain_ss3_table(lines, "NUMBERS_AT_AGE", "^Area ")
  numbers <- numbers[numbers$Era == "TIME" & numbers$`Beg/Mid` == "B", ]
  numbers <- numbers[order(numbers$Yr, numbers$Area, numbers$Sex), grepl("^\\d", names(numbers))]
  catches <- catch_series(run)
  fleets <- factor(catches$fleet, unique(model$fleets$fleet))
  catch_error <- function(column, heading) {
    reported <- rowsum(series[startsWith(names(series), heading)], series$Yr, na.rm = TRUE)
    worst_error(tapply(catches[[column]], list(catches$year, fleets), sum), as.matrix(reported))
  }
  c(spawning = worst_error(status_series(run)$spawning_biomass,
                           rowsum(series$SpawnBio, series$Yr, na.rm = TRUE)),
    numbers = worst_error(numbers_at_age(run)$numbers, t(numbers)),
    dead = catch_error("catch", "dead(B)"), landed = catch_error("landed", "retain(B)"))
}

plain_dynamic_unfished <- function(lines) {
  lines <- lines[-seq_len(max(grep("^Spawning_Biomass_Report_1", lines)))]
  rows <- grep("^\\d+ TIME ", lines[cumsum(grepl("^NUMBERS_AT_AGE", lines)) == 0], value = TRUE)
  unname(rowSums(utils::read.table(text = rows)[-(1:2)]))
}

# SS3's dead catch by forecast year and fleet.
plain_forecast <- function(lines) {
  series <- plain_ss3_table(lines, "TIME_SERIES", "^Area ")
  series[series$Era == "FORE", c("Yr", grep("^dead\\(B", names(series), value = TRUE))]
}

without_deviations <- function(model) {
  model$recruitment$sigma <- 0
  model
}

# How far a rule's dead catches, by year and fleet, are from those of plain_forecast().
forecast_error <- function(model, rule, forecast) {
  catches <- catch_series(simulate(without_deviations(model), 1, 1, nrow(forecast), rule))
  worst_error(catches$catch, t(forecast[-1]))
}

read_lines <- function(lines, ...) quiet_ss3(ss3_folder(lines), ...)

without_table <- function(lines, title) {
  sub(paste0("^Y ", title, "$"), paste("N", title), lines[-ss3_span(lines, title)])
}

with_parameter <- function(lines, row) append(lines, row, grep("^5 SR_autocorr", lines))

notices <- function(code) {
  gsub("\\s+", " ", paste(capture_messages(suppressWarnings(code)), collapse = " "))
}
