# A seeded mutation fuzzer for the readers of files. HALIBUT_FUZZ_CASES sets how many cases each
# sample gets, and asks for a report of them. HALIBUT_FUZZ_SEED is the first of their seeds.

wrong_tokens <- c(
  "-1", "0", "-0", "0.5", "1e308", "-1e308", "1e999", "1e-320", "2147483648", "1000000",
  "99999999999999999999", "NaN", "Inf", "-Inf", "NA", "", "\"", "'", "\"\"", "1,5", "1.2.3", "1 2",
  "#REF!", "#", "=1", "{x}", "%s", "\\", "(", "<", "&", "total", "2001-02-30", "\u00e9", "e\u0301",
  "\u00a0", "\u2212", "\U0001f41f", strrep("9", 400), strrep("x", 20000)
)

one_of <- function(x) x[[sample.int(length(x), 1)]]

# Half of the draws fall near the start, where a file says how the rest is laid out.
some_place <- function(count) ceiling(count * stats::runif(1)^one_of(c(1, 4)))

# A mutation of the list of a file's lines, each with its line break, given one line's position.
on_lines <- function(change) {
  function(bytes) {
    ends <- unique(c(which(bytes == 0x0a), length(bytes)))
    lines <- Map(`:`, c(1, ends[-length(ends)] + 1), ends)
    bytes[unlist(change(lines, some_place(length(lines))))]
  }
}

# Replaces one word or number by what `choose` returns, given the bytes of some other.
on_token <- function(choose) {
  function(bytes) {
    inside <- !as.integer(bytes) %in% utf8ToInt(" \t\r\n,;|\"<>=")
    edges <- diff(c(FALSE, inside, FALSE))
    starts <- which(edges == 1)
    ends <- which(edges == -1) - 1
    if (length(starts) == 0) return(bytes)
    at <- some_place(length(starts))
    other <- some_place(length(starts))
    c(bytes[seq_len(starts[at] - 1)], choose(bytes[starts[other]:ends[other]]),
      bytes[-seq_len(ends[at])])
  }
}

# Each takes at least one byte, and returns the changed bytes.
mutations <- list(
  flip_bit = function(bytes) {
    at <- some_place(length(bytes))
    replace(bytes, at, xor(bytes[at], as.raw(2^one_of(0:7))))
  },
  insert_nul = function(bytes) append(bytes, raw(one_of(c(1, 1, 500))), some_place(length(bytes))),
  truncate = function(bytes) bytes[seq_len(sample.int(length(bytes), 1) - 1)],
  delete_lines = on_lines(function(lines, at) lines[-(at + 0:one_of(c(0, 0, 1, 5)))]),
  repeat_line = on_lines(function(lines, at) append(lines, rep(lines[at], one_of(c(1, 1, 9))), at)),
  swap_lines = on_lines(function(lines, at) {
    pair <- c(at, some_place(length(lines)))
    replace(lines, pair, lines[rev(pair)])
  }),
  join_lines = on_lines(function(lines, at) replace(lines, at, list(utils::head(lines[[at]], -1)))),
  wrong_token = on_token(function(other) charToRaw(one_of(wrong_tokens))),
  copy_token = on_token(identity),
  other_separator = function(bytes) {
    separators <- charToRaw(",;\t |.\n\r")
    at <- which(bytes == one_of(c(intersect(separators, unique(bytes)), separators[1])))
    replace(bytes, at[stats::runif(length(at)) < one_of(c(1, 0.1))], one_of(separators))
  },
  other_encoding = function(bytes) {
    mark <- one_of(list(NULL, c(0xff, 0xfe), c(0xfe, 0xff), c(0xef, 0xbb, 0xbf)))
    encoding <- one_of(c("UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-8"))
    c(as.raw(mark), iconv(list(bytes), "latin1", encoding, toRaw = TRUE)[[1]])
  }
)

# The bytes after one to four mutations. The same seed gives the same bytes. Most mutations change
# a token, because such a file gets furthest into a reader.
mutate_bytes <- function(bytes, seed) {
  weights <- c(wrong_token = 9, copy_token = 2, other_encoding = 0.5)[names(mutations)]
  weights[is.na(weights)] <- 1
  withr::with_seed(seed, {
    for (mutation in sample(mutations, one_of(c(1, 1, 2, 4)), TRUE, weights)) {
      if (length(bytes) > 0) bytes <- mutation(bytes)
    }
    bytes
  })
}

# "read", "refused", or the text of the first error or warning that is not the package's own.
fuzz_outcome <- function(read, file) {
  bare <- function(condition) {
    paste0(class(condition)[1], " in ", strtrim(deparse(conditionCall(condition))[1], 80), ": ",
           strtrim(encodeString(conditionMessage(condition)), 300))
  }
  tryCatch({
    suppressWarnings(suppressMessages(read(file)), classes = "halibut_warning")
    "read"
  }, halibut_error = function(error) "refused", error = bare, warning = bare)
}

# Expects `read(file)` to end in a result or a halibut_error for each mutation of the file `sample`.
# `mutate(bytes, seed)` gives a case's bytes. `cases` is the number tried by default.
expect_survives_fuzz <- function(sample, read, cases = 10, label = basename(sample),
                                 mutate = mutate_bytes) {
  long <- nzchar(Sys.getenv("HALIBUT_FUZZ_CASES"))
  if (long) cases <- as.integer(Sys.getenv("HALIBUT_FUZZ_CASES"))
  seeds <- seq(as.integer(Sys.getenv("HALIBUT_FUZZ_SEED", "1")), length.out = cases)
  bytes <- readBin(sample, "raw", file.size(sample))
  folder <- withr::local_tempdir()
  # A crash leaves its case behind, under a name that gives the seed.
  if (long) cat("Fuzzing ", label, " in ", folder, "\n", sep = "")
  outcomes <- character(cases)
  seconds <- double(cases)
  for (case in seq_len(cases)) {
    file <- file.path(folder, paste0("seed-", seeds[case], "-", basename(sample)))
    writeBin(mutate(bytes, seeds[case]), file)
    time <- system.time(outcomes[case] <- fuzz_outcome(read, file), gcFirst = FALSE)
    seconds[case] <- sum(time[c("user.self", "sys.self")])
    unlink(file)
  }
  failed <- !outcomes %in% c("read", "refused")
  if (long) {
    slowest <- utils::head(order(-seconds), 3)
    cat(sprintf("  %d read, %d refused, %d failed in %.0f s of CPU. Slowest: %s\n",
                sum(outcomes == "read"), sum(outcomes == "refused"), sum(failed), sum(seconds),
                toString(sprintf("seed %d (%.2f s)", seeds[slowest], seconds[slowest]))))
  }
  testthat::expect(!any(failed), c(
    sprintf("%d of %d mutations of %s gave a bare error or warning.", sum(failed), cases, label),
    sprintf("Seed %d: %s", seeds, outcomes)[failed & !duplicated(outcomes)],
    sprintf("Repeat one with: HALIBUT_FUZZ_SEED=%d HALIBUT_FUZZ_CASES=1 make test FILTER=fuzz",
            seeds[failed][1])
  ))
}
