# Keeps calls in R/ and includes in src/ pointing one way: a file may use its own layer and those
# of a lower rank. It also ties the names of test files to the code. It reads the sources only, in
# the working directory or in the folder given. It does not see S3 dispatch or quoted code.
r_ranks <- c(RcppExports = -1, base = 0, io = 1, model = 2, equilibrium = 3, policy = 3, run = 4,
             assessment = 5, import = 5, preset = 5, score = 6, show = 7, charter = 8, study = 9)
cpp_ranks <- c(kernels = 0, text = 0, support = 1, biology = 2, estimation = 2, charter = 3,
               dynamics = 3, equilibrium = 4, management = 5, assessment = 6, simulation = 6)

# A layer without a rank is reported by itself, so it counts as no upward use.
is_upward <- function(from, to, ranks) from != to & (ranks[to] >= ranks[from]) %in% TRUE

# The code in a cli template. Markup such as {.val {x}} holds more template, and {{ is a brace.
template_code <- function(text) {
  fields <- regmatches(text, gregexpr("\\{\\{|(\\{(?:[^{}]++|(?1))*\\})", text, perl = TRUE))[[1]]
  unlist(lapply(substring(fields, 2, nchar(fields) - 1), function(field) {
    if (grepl("^([.][[:alnum:]_-]+\\s|[?])", field)) return(template_code(field))
    tryCatch(as.list(str2expression(field)), error = function(error) NULL)
  }))
}

is_assignment <- function(code) {
  is.call(code) && is.name(code[[1]]) && as.character(code[[1]]) %in% c("<-", "=") &&
    (is.name(code[[2]]) || is.character(code[[2]]))
}

# Shows findGlobals() two uses that it would miss. Templates become code where they stand, so local
# names stay local. And in `f <- f(x)` the call is of the global, though the name is a local's too.
reveal_uses <- function(code) {
  if (is.character(code) && grepl("{", code, fixed = TRUE)) {
    return(as.call(c(quote(c), template_code(code))))
  }
  if (is_assignment(code) && is.call(code[[3]]) && identical(code[[2]], code[[3]][[1]])) {
    return(reveal_uses(code[[3]]))
  }
  if (is.call(code) || is.pairlist(code)) {
    for (i in seq_along(code)) {
      if (is.recursive(code[[i]]) || is.character(code[[i]])) code[[i]] <- reveal_uses(code[[i]])
    }
  }
  code
}

# One row for each top-level expression, with the global names that it uses.
read_definitions <- function(file) {
  code <- as.list(parse(file, keep.source = FALSE, encoding = "UTF-8"))
  named <- vapply(code, is_assignment, NA)
  name <- rep(NA_character_, length(code))
  name[named] <- vapply(code[named], function(assignment) as.character(assignment[[2]]), "")
  code[named] <- lapply(code[named], `[[`, 3)
  uses <- lapply(code, function(x) codetools::findGlobals(as.function(list(reveal_uses(x)))))
  data.frame(file = rep(file, length(code)), name = name, uses = I(uses))
}

r_problems <- function(files) {
  layer_of <- function(file) sub("(-.*)?[.][Rr]$", "", basename(file))
  defined <- do.call(rbind, lapply(files, read_definitions))
  first <- match(defined$name, defined$name, incomparables = NA)
  twice <- which(first != seq_along(first))
  user <- defined[rep(seq_len(nrow(defined)), lengths(defined$uses)), c("file", "name")]
  user$name[is.na(user$name)] <- "top-level code"
  used <- defined[match(unlist(defined$uses), defined$name), c("file", "name")]
  upward <- is_upward(layer_of(user$file), layer_of(used$file), r_ranks)
  c(sprintf("%s: the name starts with no known layer", files[!layer_of(files) %in% names(r_ranks)]),
    sprintf("%s: %s is already defined in %s", defined$file, defined$name,
            defined$file[first])[twice],
    sprintf("%s: %s uses %s, of %s", user$file, user$name, used$name, used$file)[upward])
}

include_problems <- function(folder) {
  files <- list.files(file.path("src", folder), "[.](c|cc|cpp|h|hpp)$", full.names = TRUE,
                      recursive = TRUE)
  unlist(lapply(files, function(file) {
    pattern <- "^\\s*#\\s*include\\s*[<\"](?:[.]+/)*([^>\"]+).*"
    headers <- sub(pattern, "\\1", grep(pattern, readLines(file), value = TRUE, perl = TRUE),
                   perl = TRUE)
    sees_r <- grepl("^(R[._a-z]|r_)", headers, perl = TRUE)
    upward <- is_upward(folder, sub("/.*", "", headers), cpp_ranks)
    c(sprintf("%s: includes %s, but only src/r_* may see R", file, headers[sees_r]),
      sprintf("%s: includes %s, which is not of a lower rank", file, headers[upward]))
  }))
}

test_problems <- function(r_files, folders) {
  files <- list.files("tests/testthat", "^test.*[.][Rr]$", full.names = TRUE)
  stems <- paste(sub("[.][Rr]$", "", basename(r_files)), collapse = "|")
  pattern <- sprintf("^test-((%s)(-.+)?|package-.+|src-(%s).*)[.]R$", stems,
                     paste(folders, collapse = "|"))
  sprintf("%s: named after no file of R/, nor test-package-* or test-src-<folder>*",
          files[!grepl(pattern, basename(files), perl = TRUE)])
}

setwd(c(commandArgs(trailingOnly = TRUE), ".")[1])
r_files <- list.files("R", "[.][Rr]$", full.names = TRUE)
folders <- list.dirs("src", full.names = FALSE, recursive = FALSE)
problems <- c(r_problems(r_files),
              sprintf("src/%s: the folder has no rank", setdiff(folders, names(cpp_ranks))),
              unlist(lapply(folders, include_problems)),
              test_problems(r_files, folders))
writeLines(if (length(problems) > 0) problems else "The layers are in order.")
quit(status = length(problems) > 0)
