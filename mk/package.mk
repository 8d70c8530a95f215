.PHONY: notices install uninstall package test-packages

PREFIX ?= /usr/local

notices: web ## write dist/NOTICES.txt, the licences of all that the program holds
	@mkdir -p dist
	sh deploy/notices.sh > dist/NOTICES.tmp
	mv dist/NOTICES.tmp dist/NOTICES.txt

install: build notices ## install the program and its manual under PREFIX (/usr/local)
	@sh deploy/install.sh "$(DESTDIR)$(PREFIX)"

uninstall: ## remove what `make install` installed, but no data
	@sh deploy/install.sh "$(DESTDIR)$(PREFIX)" remove

package: build notices ## build the Debian package in dist/
	sh deploy/debian/build.sh

test-packages: package ## as root: install from the package and from a clone, run the demo, and remove both
	sh deploy/test-packages.sh
