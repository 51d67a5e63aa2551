# Headless Chromium, driven over its DevTools pipe: JSON messages that each end in a zero byte go in
# on descriptor 3, and come out on 4. It opens only files, and closes when `frame` ends.
local_browser <- function(frame = parent.frame()) {
  testthat::skip_on_cran()
  testthat::skip_on_os("windows")
  testthat::skip_if_not_installed("processx")
  program <- Sys.which(c("chromium", "chromium-browser"))
  testthat::skip_if(all(program == ""), "Chromium is not on the PATH")
  browser <- new.env()
  browser$folder <- withr::local_tempdir(.local_envir = frame)
  replies <- file.path(browser$folder, "replies")
  file.create(replies)
  browser$process <- processx::process$new("sh", c(
    "-c", "exec \"$@\" 3<&0 4>>\"$0\"", replies, program[program != ""][[1]], "--headless",
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync", "--remote-debugging-pipe",
    paste0("--user-data-dir=", file.path(browser$folder, "profile")),
    if (Sys.info()[["effective_user"]] == "root") "--no-sandbox", "about:blank"
  ), stdin = "|", stderr = file.path(browser$folder, "log"), cleanup_tree = TRUE,
  # A sanitizer that R runs under must not be loaded into the browser.
  env = c("current", LD_PRELOAD = "", TMPDIR = browser$folder))
  browser$replies <- file(replies, "rb")
  browser$unread <- raw()
  browser$sent <- 0
  withr::defer({
    close(browser$process$get_input_connection())
    browser$process$wait(5000)
    browser$process$kill_tree()
    close(browser$replies)
  }, frame)
  target <- browser_call(browser, "Target.createTarget", url = "about:blank")
  browser_call(browser, "Browser.setDownloadBehavior", behavior = "allow",
               downloadPath = browser$folder, eventsEnabled = TRUE)
  browser$session <- browser_call(browser, "Target.attachToTarget", targetId = target$targetId,
                                  flatten = TRUE)$sessionId
  for (domain in c("Page", "Runtime", "Log", "Network")) {
    browser_call(browser, paste0(domain, ".enable"))
  }
  browser
}

# Reads messages until one is `wanted`, and gives it.
browser_wait <- function(browser, wanted) {
  deadline <- Sys.time() + 120
  repeat {
    found <- Find(wanted, browser$messages, right = TRUE)
    if (!is.null(found)) return(found)
    if (!browser$process$is_alive() || Sys.time() > deadline) {
      stop("Chromium did not answer:\n",
           paste(utils::tail(readLines(file.path(browser$folder, "log"))), collapse = "\n"))
    }
    Sys.sleep(0.01)
    seek(browser$replies, seek(browser$replies))
    browser$unread <- c(browser$unread, readBin(browser$replies, "raw", 1e6))
    while (!is.na(end <- which(browser$unread == 0)[1])) {
      text <- rawToChar(browser$unread[seq_len(end - 1)])
      Encoding(text) <- "UTF-8"
      browser$messages <- c(browser$messages, list(jsonlite::parse_json(text)))
      browser$unread <- browser$unread[-seq_len(end)]
    }
  }
}

browser_call <- function(browser, method, ...) {
  id <- browser$sent <- browser$sent + 1
  message <- list(id = id, method = method, params = rlang::dots_list(..., .named = TRUE))
  message$sessionId <- browser$session
  browser$process$write_input(c(charToRaw(jsonlite::toJSON(message, auto_unbox = TRUE)), raw(1)))
  reply <- browser_wait(browser, function(message) isTRUE(message[["id"]] == id))
  if (!is.null(reply$error)) stop(method, ": ", reply$error$message)
  reply$result
}

page_open <- function(browser, file, width = 1200) {
  browser_call(browser, "Emulation.setDeviceMetricsOverride", width = width, height = 900,
               deviceScaleFactor = 1, mobile = FALSE)
  browser$messages <- list()
  browser$address <- paste0("file://", utils::URLencode(normalizePath(file)))
  browser_call(browser, "Page.navigate", url = browser$address)
  invisible(browser_wait(browser, function(message) {
    identical(message$method, "Page.loadEventFired")
  }))
}

# The value of JavaScript, in which `all(selector)` gives the matching elements that can be seen.
page_value <- function(browser, code, ...) {
  arguments <- vapply(list(...), jsonlite::toJSON, "", auto_unbox = TRUE)
  reply <- browser_call(browser, "Runtime.evaluate", returnByValue = TRUE, userGesture = TRUE,
                        expression = paste0(
                          "{ const all = (selector, root = document) => ",
                          "[...root.querySelectorAll(selector)].filter(one => ",
                          "one.checkVisibility() && !one.closest('[hidden]'));",
                          do.call(sprintf, c(list(code), arguments)), "}"
                        ))
  if (!is.null(reply$exceptionDetails)) stop(reply$exceptionDetails$exception$description)
  reply$result$value
}

page_text <- function(browser, selector) {
  as.character(page_value(browser, "all(%s).map(one => one.textContent.trim())", selector))
}

# The first table that can be seen, as a matrix named by its headers.
page_table <- function(browser) {
  rows <- page_value(browser, "all('tr', all('table')[0]).map(row =>
                                 all('th, td', row).map(x => x.firstChild?.textContent ?? ''))")
  cells <- do.call(rbind, lapply(rows, as.character))
  matrix(cells[-1, -1], nrow(cells) - 1, dimnames = list(cells[-1, 1], cells[1, -1]))
}

page_click <- function(browser, selector, text) {
  page_value(browser, "all(%s).find(one => one.textContent.trim() == %s).click()", selector, text)
}

page_choose <- function(browser, name, text) {
  page_value(browser, "const list = document.querySelector('form').elements[%s];
                       list.value = [...list.options].find(one => one.text == %s).value;
                       list.dispatchEvent(new Event('change', {bubbles: true}))", name, text)
}

page_download <- function(browser, name) {
  file <- file.path(browser$folder, name)
  unlink(file)
  page_value(browser, "all('a').find(one => one.download == %s).click()", name)
  started <- browser_wait(browser, function(message) {
    identical(message$params$suggestedFilename, name)
  })
  browser_wait(browser, function(message) {
    identical(message$params[c("guid", "state")],
              list(guid = started$params$guid, state = "completed")) && file.exists(file)
  })
  utils::read.csv(file, fileEncoding = "UTF-8-BOM")
}

# Since it was opened, the page has fetched nothing and logged nothing. It also fits a phone, and
# prints without its controls.
expect_sound_page <- function(browser) {
  browser_call(browser, "Emulation.setDeviceMetricsOverride", width = 360, height = 700,
               deviceScaleFactor = 1, mobile = FALSE)
  testthat::expect_lte(page_value(browser, "document.documentElement.scrollWidth"), 360)
  browser_call(browser, "Emulation.setEmulatedMedia", media = "print")
  testthat::expect_length(page_text(browser, "form, a"), 0)
  browser_call(browser, "Emulation.setEmulatedMedia", media = "")
  methods <- vapply(browser$messages, function(message) c(message$method, "")[1], "")
  noise <- c("Log.entryAdded", "Runtime.exceptionThrown", "Runtime.consoleAPICalled",
             "Page.javascriptDialogOpening")
  testthat::expect_equal(browser$messages[methods %in% noise], list())
  requests <- vapply(browser$messages[methods == "Network.requestWillBeSent"],
                     function(message) message$params$request$url, "")
  testthat::expect_equal(requests[!startsWith(requests, "data:")], browser$address)
}

report_text <- function(x, ...) {
  file <- withr::local_tempfile(fileext = ".html")
  write_report(x, file, ...)
  paste(readLines(file, encoding = "UTF-8"), collapse = "\n")
}

# The words of the parts of a page that match `pattern`, without their markup.
report_words <- function(page, pattern = "<main>.*</main>") {
  parts <- regmatches(page, gregexpr(paste0("(?s)", pattern), page, perl = TRUE))[[1]]
  trimws(gsub("\\s+", " ", gsub("<[^>]*>", "", gsub("<(li|dd|dt|br|p|h3)\\b", " <\\1", parts))))
}
