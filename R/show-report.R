# Writing a report as one HTML page.

#' Write a report that anyone can open
#'
#' Writes one HTML file for readers who do not use R. It needs no network and no other file, so it
#' can be sent by email. It suits a phone, a printer and readers with colour blindness.
#'
#' A report is dated, and opens with the result in plain words. Then come the tables, the figures,
#' the assumptions, and the seed and version that would repeat it. A link saves the unrounded
#' numbers as a CSV file. The printed page shows what the reader has chosen on the screen.
#'
#' | `x` | The report gives | The reader can choose |
#' |---|---|---|
#' | A run | Means, spreads, differences, and who gains and loses | State, area and policies |
#' | A decision table | The risks of each catch, and the stock | State and catch levels |
#' | A charter projection | The grid of options, and yield against releases | Subarea and options |
#'
#' Every difference is given with its size. It is called clear if it exceeds two paired standard
#' errors, however small it is. The stock is set against the dynamic unfished level if any policy's
#' rule uses that, and otherwise against the static one. A run made with `keep = "summary"` has no
#' years to draw, and its report says so.
#'
#' @param x A run from [simulate()][simulate.halibut_model], or the result of [decision_table()] or
#'   [project_charter()].
#' @param file A path that ends in `.html`. The file appears whole or not at all.
#' @param title The report's heading. The default names the kind of report.
#' @param overwrite Whether to replace a file that exists.
#' @param ... For a run, any of `years`, `baseline`, `directed`, `psc`, `thresholds`, `groups` and
#'   `compare`, as in [performance()]. For a charter projection, `allocation_lb`, `risk`, `buffer`
#'   and `count_releases`, as in [best_measures()], whose options the report marks; and `area` and
#'   `season`, such as `"2C"` and `2026`, which name the fishery.
#' @param introduction Your own opening, as plain text. Each element is a paragraph.
#' @param descriptions Your own words for each policy, state or option, named by it.
#' @param objectives Results against objectives, as from [iphc_objectives()]: a data frame of
#'   `policy`, `objective`, `value` and `pass`, and optionally `state`. A value from 0 to 1 is shown
#'   in percent if its objective has a percent sign.
#' @return `file`, invisibly. Open it with [utils::browseURL()].
#' @seealso [performance_table()] for a table in your own document.
#' @examples
#' policies <- list(static = policy_iphc(), halved = policy_iphc(psc = psc_static(scale = 0.5)))
#' run <- simulate(iphc_model(), nsim = 20, seed = 1, years = 20, policy = policies)
#' file <- tempfile(fileext = ".html")
#' write_report(run, file, "Halving the BSAI bycatch limits", objectives = iphc_objectives(run),
#'              descriptions = c(halved = "Each of the BSAI's three limits is cut by half."))
#' unlink(file)
#' @export
write_report <- function(x, file, title = NULL, overwrite = FALSE, ..., introduction = NULL,
                         descriptions = NULL, objectives = NULL) {
  check_given(x, "x")
  file <- check_string(file)
  if (!tolower(tools::file_ext(file)) %in% c("html", "htm")) {
    abort("{.arg file} must end in .html, but it is {.file {file}}.")
  }
  if (!is.null(title)) title <- check_string(title)
  check_flag(overwrite)
  report <- report_of(x, ...)
  report$introduction <- introduction_paragraphs(introduction)
  report$sections <-
    c(list("What is compared" = description_section(descriptions, report$subjects)),
      report$sections[1],
      list(Objectives = objective_section(objectives, report$subjects)),
      report$sections[-1])
  page <- report_page(report, title %||% report$title)
  write_atomically(file, overwrite, function(path) writeBin(charToRaw(enc2utf8(page)), path))
}

# A report has a `lead` paragraph, `controls`, named `sections`, and the `record` of how it
# was made. Its `subjects` are the names that an author may describe. It
# may have a `key` to its abbreviations, and a further `style` sheet.
report_of <- function(x, ...) UseMethod("report_of")

#' @export
report_of.default <- function(x, ...) {
  abort("{.arg x} must come from {.fn simulate}, {.fn decision_table} or {.fn project_charter},
         not {describe(x)}.")
}

report_page <- function(report, title) {
  tags <- htmltools::tags
  asset <- function(name) {
    lines <- readLines(system.file("report", name, package = "halibut", mustWork = TRUE))
    htmltools::HTML(paste(c("", lines, ""), collapse = "\n"))
  }
  today <- Sys.Date()
  date <- paste(as.integer(format(today, "%d")), month.name[as.integer(format(today, "%m"))],
                format(today, "%Y"))
  record <- c(report$record, "Report written by" = paste0(
    "halibut ", getNamespaceVersion("halibut"), " in R ", getRversion()
  ))
  sections <- c(Filter(Negate(is.null), report$sections),
                list("Seed and version" = html_terms(record)))
  controls <- Filter(Negate(is.null), report$controls)
  page <- tags$html(
    lang = "en",
    tags$head(
      tags$meta(charset = "utf-8"),
      tags$meta(name = "viewport", content = "width=device-width, initial-scale=1"),
      # The browser itself then refuses to fetch anything.
      tags$meta("http-equiv" = "Content-Security-Policy", content = paste(
        "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:"
      )),
      tags$link(rel = "icon", href = "data:,"), tags$title(title),
      lapply(c("report.css", report$style), function(name) tags$style(asset(name)))
    ),
    tags$body(
      tags$main(
        tags$h1(title), tags$p(class = "note", tags$time(datetime = format(today), date)),
        report$introduction,
        tags$p(class = "lead", htmltools::HTML(paste(report$lead, collapse = " "))),
        if (length(report$key) > 0) html_note(report$key),
        # The script shows the controls, which would do nothing without it.
        if (length(controls) > 0) tags$form(hidden = NA, "aria-label" = "What to show", controls),
        unname(Map(function(heading, body) tags$section(tags$h2(heading), body), names(sections),
                   sections))
      ),
      tags$script(asset("report.js"))
    )
  )
  paste0("<!DOCTYPE html>\n", htmltools::doRenderTags(page, indent = FALSE), "\n")
}
