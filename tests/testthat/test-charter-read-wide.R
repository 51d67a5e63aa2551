wide <- function(lines, ...) {
  suppressMessages(read_lengths(saved_file(lines), ..., lengths_across = TRUE))
}
rows <- c("East,3,5,1", "West,,2,4")
long <- tibble::tibble(subarea = rep(c("East", "West"), each = 3),
                       length_cm = rep(c(70, 80, 90), 2), count = c(3, 5, 1, 0, 2, 4))

test_that("lengths across the columns give a row for each sample and length", {
  headers <- c("70,80,90", "L70,L80,L90", "X70,X80,X90", "len_70,len_80,len_90", "70.0,80.0,90.0",
               "65-75,75\u201385,85 to 95", "Length 70,Length 80,Length 90")
  for (header in headers) {
    expect_identical(wide(c(paste0("subarea,", header), rows), unit = "cm"), long, info = header)
  }
  for (header in c("70 cm,80 cm,90 cm", "700mm,800mm,900mm", "700,800,900", "cm70,cm80,cm90")) {
    expect_identical(wide(c("Fish measured,,,", paste0("subarea,", header), rows)), long)
  }
  expect_identical(wide(c("subarea,80,70,90", "A,50,60,70"), unit = "cm")$length_cm, c(80, 70, 90))
  expect_identical(wide(c("subarea,Length,,", ",70,80,90", rows), unit = "cm"), long)
  expect_identical(wide(c("subarea;30,5;31,125", "A;1;2,5"), unit = "in")[-1],
                   tibble::tibble(length_cm = c(30.5, 31.125) * 2.54, count = c(1, 2.5)))
  expect_warning(summed <- wide(c("subarea,70,80,90,Total", paste0(rows, ",9"), "Total,3,7,5,15"),
                                unit = "cm"), "1 row of totals")
  expect_identical(summed, long)
})

test_that("a wide table keeps its years and sexes", {
  expect_identical(wide(c(",70,80", "1991,1,2", "1992,3,4"), unit = "cm")$year,
                   c(1991, 1991, 1992, 1992))
  sexed <- tibble::tibble(subarea = "all", length_cm = c(70, 80, 70, 80), count = c(1, 2, 3, 4),
                          sex = rep(c("female", "male"), each = 2))
  expect_identical(wide(c("F70,F80,M70,M80", "1,2,3,4"), unit = "cm"), sexed)
  expect_identical(wide(c("sex,70,80", "2,1,2", "1,3,4"), unit = "cm",
                        sex_codes = c(male = 1, female = 2)), sexed)
})

test_that("what a wide table leaves in doubt is refused or pointed out", {
  lines <- c("subarea,70,80,90", rows)
  expect_refusal(wide(lines), "`unit`")
  expect_refusal(wide(lines, length = "70"), "Leave out `length`")
  expect_refusal(wide(c("subarea,length_cm", "A,80")), "no header .* is a length")
  expect_refusal(wide(c("subarea,Small,Large", "A,70,90", "B,3,4")), "no header .* is a length")
  expect_refusal(wide(c("subarea,70,80,90s", rows)), "90s is not one length")
  expect_refusal(wide(c("subarea,70,80,L80", rows)), "two columns for one length")
  expect_refusal(wide(c("subarea,70 cm,80 cm,900 mm", rows)), "\"cm\" and \"mm\"")
  expect_refusal(wide(c(lines, "North,1,-2,3"), unit = "cm"), "Row 4 .*-2.* column 80")
  expect_warning(wide(c("subarea,70,80,90+", rows), unit = "cm"), "90\\+")
  expect_warning(wide(c("subarea,70,80", "A,0.25,0.75"), unit = "cm"), "proportions")
  expect_refusal(read_lengths(saved_file(lines)), "lengths_across")
})

test_that("fish under a header that is not read as a length are not lost in silence", {
  for (header in c("U90", "Over 90", "L90plus", "X90.", "GE90", "\uff19\uff10")) {
    expect_warning(wide(c(paste0("subarea,70,80,", header), rows), unit = "cm"),
                   paste0(header, " .* not counted"), class = "halibut_warning")
  }
  lines <- c("subarea,Trip2,Vessel 2019,U90,70,80", "East,7,Ada,0,3,5")
  expect_no_warning(wide(lines, unit = "cm"))
})

test_that("the lengths of a second header are not taken for counts", {
  lines <- c("subarea,70,80", "East,1,2", "", "Subarea,90,100", "West,3,4")
  expect_refusal(wide(lines, unit = "cm"), "Row 4 .* second header")
})

test_that("the marks in a header of lengths are not misread", {
  expect_identical(wide(c("subarea\t900-1,000\t1,000-1,100\t1,205", "A\t1\t2\t3"))$length_cm,
                   c(95, 105, 120.5))
  expect_refusal(wide(c("subarea,X90.99,X100.109", "A,1,2"), unit = "cm"), "X90.99.*90-99")
  expect_identical(wide(c("subarea,X76.2,X78.84", "A,1,2"), unit = "cm")$length_cm, c(76.2, 78.84))
})
