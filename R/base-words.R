# Numbers and lists as they read in a sentence.

# Marking thousands is slow, so it is asked for only where there are any.
format_number <- function(x, digits = 4) {
  vapply(signif(x, digits), function(value) {
    format.default(value, big.mark = if (isTRUE(abs(value) >= 1000)) "," else "", scientific = 6)
  }, "")
}

format_percent_share <- function(share) paste0(format_number(100 * share, 3), "%")

count_words <- function(count, one, many = paste0(one, "s")) {
  paste(format_number(count, 10), if (count == 1) one else many)
}

# "a, b and c".
join_words <- function(words, last_word = "and") {
  last <- length(words)
  if (last < 2) words else paste(toString(words[-last]), last_word, words[last])
}

capitalise <- function(text) paste0(toupper(substr(text, 1, 1)), substring(text, 2))

print_figures <- function(values) {
  if (length(values) == 0) return(writeLines("No estimates."))
  values[] <- sprintf("%.4g", values)
  print(values, quote = FALSE, right = TRUE)
}

# As it reads in a sentence about the stock. `x` says which level is `unfished`.
unfished_phrase <- function(x) {
  if (x$unfished == "dynamic") "what it would be without fishing" else "its unfished level"
}
