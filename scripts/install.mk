# make install | uninstall [PREFIX=/usr/local] [DESTDIR=] [BINDIR= LIBDIR= INCLUDEDIR= DATADIR= MANDIR=]
# make deb
# The folders reach the scripts through the environment, so that any character may be in them.

.PHONY: install uninstall deb
install uninstall deb: export PC_PROGRAMS = $(PROGRAMS)
install deb: export PC_COMPILER = $(CC)
install deb: export PC_SANITIZE = $(SANITIZE)

install:
	@$(AGAIN) all
	@scripts/install install $(BUILD)

uninstall:
	@scripts/install uninstall $(BUILD)

deb:
	@scripts/setup deb
	@$(AGAIN) all
	@scripts/deb $(BUILD)
