# docs/development.md describes these targets. All output goes to build/ and java/target/.

ENV := .ci/with-env
RSCRIPT := $(ENV) Rscript
# Maven's own Java is too short-lived to gain from the optimising compiler.
MVN := MAVEN_OPTS="-XX:TieredStopAtLevel=1 $$MAVEN_OPTS" $(ENV) mvn --batch-mode --no-transfer-progress
VERSION := $(shell sed -n 's/^Version: *//p' rpkg/DESCRIPTION)
JAR := rpkg/inst/java/pelate.jar
INSTALLED := build/library/pelate/DESCRIPTION
TARBALL := build/pelate_$(VERSION).tar.gz
# The commits that were released.
RELEASES := 30fc60f 340892e 2ffb84f
# `make test` runs two lanes of steps side by side. Only one of them uses Maven, and only one the tarball.
# test-consumer begins with test-java.
lane-1 := check test-install test-roxygen test-reference test-jdks
lane-2 := test-jar test-consumer test-compat lint test-truth test-combinations
SETUPS := setup-run setup-java setup-package setup-test setup-bench setup-site

.PHONY: demo test lane-1 lane-2 $(lane-1) $(lane-2) test-java test-r $(SETUPS) library package jar roxygen site bench bench-kernels paper coverage acic truth mutation clean
.DELETE_ON_ERROR:

demo: library
	$(RSCRIPT) tests/install/demo.R

$(SETUPS):
	@.ci/setup $(@:setup-%=%)

# Building

library: $(INSTALLED)

# Folders are prerequisites too, so that a deleted file counts as a change.
$(INSTALLED): $(shell find rpkg -path rpkg/tests -prune -o -print) | setup-run
	@mkdir -p build/library
	$(ENV) R CMD INSTALL --library=build/library rpkg
	@touch $@

package: $(TARBALL)

$(TARBALL): $(shell find rpkg vignettes java/src/main) pom.xml | setup-package
	rm -rf build/source && mkdir -p build/source
	cp -R rpkg build/source/pelate && cp -R vignettes build/source/pelate/vignettes
	tar cf - LICENSE pom.xml java/src/main | tar xf - -C build/source/pelate/java
	cd build && ../$(ENV) R CMD build source/pelate

jar: setup-java
	$(MVN) --quiet -Pquick package -Dsource.hash=$$(.ci/source-hash)
	@mkdir -p $(dir $(JAR))
	cp java/target/pelate-$(VERSION)-r.jar $(JAR)

roxygen: setup-test
	$(RSCRIPT) -e 'roxygen2::roxygenise("rpkg")'

site: setup-site library
	$(RSCRIPT) .ci/site.R

clean:
	rm -rf build java/target

# Testing

test: setup-test library
	@$(MAKE) --no-print-directory --jobs=2 --output-sync=target lane-1 lane-2
	@echo "Every step of make test passed."

lane-1 lane-2:
	@for step in $($@); do $(MAKE) --no-print-directory $$step || exit 1; done

test-jar:
	@unzip -p $(JAR) META-INF/pelate/MANIFEST.MF | tr -d '\r\n ' | grep -q "Source-Hash:$$(.ci/source-hash)" \
	  || { echo "$(JAR) was not built from these sources. Run 'make jar' and commit it." >&2; exit 1; }
	@test $$(wc -c < $(JAR)) -lt 5000000 || { echo "$(JAR) is over CRAN's limit of 5 MB." >&2; exit 1; }
	@for licence in $$(unzip -Z1 $(JAR) | sed -n 's|^META-INF/pelate/\(.*LICENSE.*\)|\1|p'); do \
	  unzip -p $(JAR) META-INF/pelate/COPYRIGHTS | grep -qF "$$licence" \
	  || { echo "$(JAR) holds $$licence. Credit that code in rpkg/inst/COPYRIGHTS." >&2; exit 1; }; done
	@echo "$(JAR) is current."

test-java: setup-java
	$(MVN) install

test-consumer: test-java
	$(MVN) --file tests/consumer/pom.xml -Dpelate.version=$(VERSION) test

test-compat: setup-test library
	@mkdir -p build/compat
	@for release in $(RELEASES); do \
	  if git show $$release:$(JAR) > build/compat/$$release.jar 2>/dev/null; then \
	    $(MVN) --quiet --file tests/compat/pom.xml -Dreleased.jar="$(CURDIR)/build/compat/$$release.jar" \
	      -Dpresent.jar="$(CURDIR)/$(JAR)" japicmp:cmp && echo "The Java API keeps that of $$release." || exit 1; \
	  else echo "Skipped the Java API of $$release: that commit is not in this checkout."; fi; \
	done
	for script in tests/compat/interface-*.R; do $(RSCRIPT) $$script || exit 1; done

lint: setup-test library
	$(RSCRIPT) tests/checks/lint.R

test-roxygen: setup-test
	$(RSCRIPT) tests/checks/roxygen.R

test-reference: library
	@if [ -f ../shared/reference/check.R ]; then $(RSCRIPT) ../shared/reference/check.R all \
	  && $(RSCRIPT) ../shared/reference/check-terms.R all tilts; \
	else echo "Skipped the reference answers: ../shared is not there."; fi

test-combinations: setup-test library
	$(RSCRIPT) tests/combinations/run.R $(PARTS)

test-truth: setup-test library
	$(RSCRIPT) tests/truth/run.R sample

# `check` runs the package's tests as well, so `test` leaves this one out.
test-r: setup-test library
	NOT_CRAN=true $(RSCRIPT) -e 'testthat::test_dir("rpkg/tests/testthat", package = "pelate", load_package = "installed")'

check: setup-test package
	$(RSCRIPT) tests/checks/cran.R $(TARBALL)

test-install: setup-test package
	$(RSCRIPT) tests/install/install.R $(TARBALL)

test-jdks: library
	$(RSCRIPT) tests/install/jdks.R

# Measuring. PARTS names the parts to run; the default is all of them.

truth: setup-test library
	$(RSCRIPT) tests/truth/run.R $(PARTS)

mutation: setup-java
	$(MVN) -Pmutation test-compile org.pitest:pitest-maven:mutationCoverage

bench: setup-bench library
	$(RSCRIPT) tests/bench/run.R $(PARTS)

bench-kernels: test-java
	$(MVN) --quiet --file tests/bench/kernels/pom.xml -Dpelate.version=$(VERSION) compile exec:exec

paper: setup-package library
	$(RSCRIPT) tests/paper/run.R $(PARTS)

coverage: library
	$(RSCRIPT) tests/coverage/run.R $(PARTS)

acic: library
	$(RSCRIPT) tests/acic/run.R $(PARTS)
