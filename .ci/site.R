# `make site`: the README, the help pages, the vignettes and docs/ as one pkgdown site in build/site.
source <- "build/site-source"
site <- file.path(getwd(), "build/site")
unlink(c(source, site), recursive = TRUE)
articles <- file.path(source, "vignettes")
dir.create(articles, recursive = TRUE)
stopifnot(
  file.copy(list.files("rpkg", full.names = TRUE), source, recursive = TRUE),
  file.copy(list.files("vignettes", full.names = TRUE), articles),
  file.copy(list.files("docs", "[.]png$", full.names = TRUE), articles),
  dir.create(file.path(source, "man/figures")), file.copy("docs/profile.png", file.path(source, "man/figures")),
  file.copy("docs/pkgdown.yml", file.path(source, "_pkgdown.yml"))
)

# In the repository, pages link to each other's sources. On the site all are articles, and those of docs/ have a prefix.
relink <- function(lines, folder) {
  lines <- gsub("\\((?:docs/)?([a-z-]+)[.]md", paste0("(", folder, "docs-\\1.html"), lines, perl = TRUE)
  lines <- gsub("\\((?:[.][.]/)?vignettes/([a-z-]+)[.]Rmd", paste0("(", folder, "\\1.html"), lines, perl = TRUE)
  gsub("(docs/", paste0("(", folder), sub("\\[([^]]+)\\]\\(LICENSE\\)", "\\1", lines), fixed = TRUE)
}

readme <- sub("articles/([a-z]+[.]png)", "man/figures/\\1", relink(readLines("README.md"), "articles/"))
writeLines(readme, file.path(source, "index.md"))
for (page in list.files("docs", "[.]md$")) {
  lines <- relink(readLines(file.path("docs", page)), "")
  header <- c("---", paste("title:", deparse(sub("^# ", "", lines[1L]))), "---")
  writeLines(c(header, lines[-1L]), file.path(articles, paste0("docs-", sub("md$", "Rmd", page))))
}

# Without these, pkgdown and downlit would ask CRAN about every package that a page names.
options(pkgdown.internet = FALSE, repos = character())
pkgdown::build_site(source, override = list(destination = site), new_process = FALSE, install = FALSE, preview = FALSE)

pages <- list.files(site, "[.]html$", recursive = TRUE, full.names = TRUE)

# pkgdown fetches its search box, its list of sections and its icons from the web. The site does without the first and
# the last, and gets a list that needs no script.
make_offline <- function(page) {
  html <- xml2::read_html(page)
  xml2::xml_remove(xml2::xml_find_all(html, paste(
    "//script[starts-with(@src, 'http') or contains(@src, 'pkgdown.js') or contains(., 'MathJax')]",
    "//link[@rel = 'stylesheet' and starts-with(@href, 'http')]", "//form[@role = 'search']",
    "//comment()",
    sep = " | "
  )))
  contents <- xml2::xml_find_first(html, "//nav[@id = 'toc']")
  for (heading in if (!is.na(contents)) xml2::xml_find_all(html, "//main//h2[@id]")) {
    target <- paste0("#", xml2::xml_attr(heading, "id"))
    xml2::xml_add_child(contents, "a", trimws(xml2::xml_text(heading)), href = target, class = "d-block py-1")
  }
  xml2::write_html(html, page, options = character())
}
invisible(lapply(pages, make_offline))

broken_links <- function(page) {
  targets <- xml2::xml_text(xml2::xml_find_all(xml2::read_html(page), "//a/@href | //@src | //link/@href"))
  targets <- sub("#.*", "", grep("^[a-z]+:", targets, value = TRUE, invert = TRUE))
  sprintf("%s: %s", page, targets[!file.exists(file.path(dirname(page), targets))])
}
broken <- unlist(lapply(pages, broken_links))
if (length(broken)) stop("Broken links:\n", paste(broken, collapse = "\n"), call. = FALSE)
cat("Open build/site/index.html.\n")
