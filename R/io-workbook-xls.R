# The sheets of an xls workbook, and where their cells lie. The workbook is a run of records, each a
# type, a size and a body (Microsoft's MS-XLS).

# As open_workbook() describes it, without the names. A dialog passes for an empty worksheet.
open_xls <- function(file) {
  bytes <- as.integer(xls_stream(file))
  book <- xls_records(bytes, 1)
  tabs <- book[xls_word(bytes, book - 4) == 0x85]
  # readxl crashes on a name that is longer than its record.
  if (!all(xls_text_fits(bytes, tabs, bytes[tabs + 6], 7))) stop("Its list of sheets is damaged.")
  starts <- xls_word(bytes, tabs) + 65536 * xls_word(bytes, tabs + 2) + 1
  list(hidden = bytes[tabs + 4] %% 4 > 0, worksheet = bytes[tabs + 5] %in% 0,
       cells = function(tab) xls_cells(bytes, xls_records(bytes, starts[tab])))
}

xls_word <- function(bytes, at) bytes[at] + 256L * bytes[at + 1]

# Whether text of `count` letters, at `offset` in each body, ends within its record. From Excel 97,
# whose version is 0x600, a first byte says whether a letter takes two bytes.
xls_text_fits <- function(bytes, bodies, count, offset) {
  flagged <- xls_word(bytes, 5) == 0x600
  size <- flagged + count * (1 + flagged * bytes[bodies + offset] %% 2)
  (offset + size <= xls_word(bytes, bodies - 2)) %in% TRUE
}

# Where the bodies start, from the record at `at` to the end of its part. A chart that is nested in
# a sheet has copies of cells, so its records are left out.
xls_records <- function(bytes, at) {
  bodies <- double()
  depth <- 0
  while (at + 3 <= length(bytes)) {
    type <- bytes[at] + 256 * bytes[at + 1]
    depth <- depth + (type == 0x809) - (type == 0x0a)
    if (depth <= 0) return(bodies)
    if (depth == 1) bodies[length(bodies) + 1] <- at + 4
    at <- at + 4 + bytes[at + 2] + 256 * bytes[at + 3]
  }
  stop("The workbook is cut short.")
}

xls_cell_types <- c(formula = 0x06, old_formula = 0x406, number = 0x203, short_number = 0x27e,
                    numbers = 0xbd, text = 0x204, shared_text = 0xfd, rich_text = 0xd6,
                    flag_or_error = 0x205)

xls_errors <- c(`0` = "#NULL!", `7` = "#DIV/0!", `15` = "#VALUE!", `23` = "#REF!", `29` = "#NAME?",
                `36` = "#NUM!", `42` = "#N/A")

xls_cells <- function(bytes, bodies) {
  word <- function(offset) xls_word(bytes, bodies + offset)
  # A formula that gives text has it in the next of these records. readxl crashes if that is missing
  # or too short, or if the result is of no known kind.
  bodies <- bodies[word(-4) %in% c(xls_cell_types, 0x207)]
  whole_text <- word(-4) == 0x207 & xls_text_fits(bytes, bodies, word(0), 2)
  result <- ifelse(word(-4) %in% c(0x06, 0x406) & word(12) == 0xffff, bytes[bodies + 6], NA)
  if (any(result > 3 | result == 0 & !c(whole_text[-1], FALSE), na.rm = TRUE)) {
    stop("A sheet's cells are damaged.")
  }
  bodies <- bodies[word(-4) %in% xls_cell_types]
  type <- names(xls_cell_types)[match(word(-4), xls_cell_types)]
  typed <- type == "flag_or_error" & bytes[bodies + 7] %in% 1
  computed <- endsWith(type, "formula") & bytes[bodies + 6] %in% 2 & word(12) %in% 0xffff
  error <- unname(xls_errors[as.character(bytes[bodies + ifelse(typed, 6, 8)])])
  error[is.na(error)] <- "#ERROR!"
  error[!typed & !computed] <- NA
  # A record of several numbers has six bytes for each, and six for its row and columns.
  count <- ifelse(type == "numbers", pmax(0, word(-2) %/% 6 - 1), 1)
  vctrs::data_frame(row = rep(word(0) + 1L, count), column = sequence(count, word(2) + 1L),
                    error = rep(error, count))
}

# The records lie in a compound file: numbered sectors, chained by a table (Microsoft's MS-CFB).
xls_stream <- function(file) {
  bytes <- readBin(file, "raw", file.size(file))
  integers <- function(raw) readBin(raw, "integer", length(raw) %/% 4, endian = "little")
  header <- integers(bytes[1:512])
  size <- 2^as.integer(bytes[31])
  cut <- function(source, sectors, size) source[outer(seq_len(size), sectors * size, `+`)]
  read <- function(sectors) cut(bytes, sectors + 1, size)
  chain <- function(sector, links) {
    sectors <- integer()
    while (isTRUE(sector >= 0) && length(sectors) < length(links)) {
      sectors[length(sectors) + 1] <- sector
      sector <- links[sector + 1]
    }
    sectors
  }
  tables <- header[20:128]
  following <- header[18]
  for (extra in seq_len(min(header[19], length(bytes) / size))) {
    listed <- integers(read(following))
    tables <- c(tables, utils::head(listed, -1))
    following <- listed[length(listed)]
  }
  links <- integers(read(tables[tables >= 0]))
  entries <- matrix(read(chain(header[13], links)), nrow = 128)
  names <- apply(entries[1:18, , drop = FALSE], 2, function(name) rawToChar(name[name != 0]))
  entry <- integers(entries[, stats::na.omit(match(c("workbook", "book"), tolower(names)))[1]])
  if (entry[31] >= header[15]) return(read(chain(entry[30], links)))
  # A short stream lies in sectors of 64 bytes within the first entry's stream.
  short <- read(chain(integers(entries[, 1])[30], links))
  cut(short, chain(entry[30], integers(read(chain(header[16], links)))), 64)
}
