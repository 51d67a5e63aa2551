# Prints the libraries' header folders as system folders, so that their warnings are not ours.
entries <- trimws(strsplit(read.dcf("DESCRIPTION", "LinkingTo"), ",")[[1]])
packages <- sub("[ (].*", "", entries)
folders <- vapply(packages, function(package) system.file("include", package = package), "")
writeLines(paste0("-isystem", c(R.home("include"), folders)))
