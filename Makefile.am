AM_CPPFLAGS = -D_XOPEN_SOURCE=700 -D_DARWIN_C_SOURCE -I$(srcdir)/src -I$(srcdir) $(CORE_CFLAGS) \
	$(HTTP_CFLAGS) $(UCONTEXT_CFLAGS) \
	$(filter-out -D_XOPEN_SOURCE% -D_DEFAULT_SOURCE -D_GNU_SOURCE,$(TERMINAL_CFLAGS)) -DNCURSES_WIDECHAR=1
AM_CFLAGS = -std=c11 -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wwrite-strings -Wvla -Wno-missing-field-initializers

ARFLAGS = cr

bin_PROGRAMS = dila dila-sim
noinst_LIBRARIES = libdila.a libui.a
include sources.am

nodist_libdila_a_SOURCES = generated/tables.c
nodist_libui_a_SOURCES = generated/keymaps.c
dila_LDADD = libui.a libdila.a $(CORE_LIBS) $(TERMINAL_LIBS)
dila_sim_SOURCES = src/sim/main.c
dila_sim_LDADD = libdila.a $(CORE_LIBS)

tables = src/catalog/models.tsv src/catalog/traits.tsv src/catalog/choices.tsv \
	src/catalog/settings.tsv src/catalog/keys.tsv src/catalog/profiles.tsv src/catalog/rules.tsv
keymapdir = $(pkgdatadir)/keymaps
dist_keymap_DATA = keymaps/default keymaps/vi keymaps/numpad
generate = $(AM_V_GEN)$(MKDIR_P) generated && LC_ALL=C $(AWK) -f $^ >$@.new && mv $@.new $@

generated/tables.c: src/catalog/tables.awk $(tables)
	$(generate)
generated/keymaps.c: ui/input/keymaps.awk $(dist_keymap_DATA)
	$(generate)

dist_man_MANS = man/dila.1 man/dila-sim.1 man/dila-keymap.5 man/dila-script.5 man/dila-snapshot.5
dist_doc_DATA = README.md HACKING.md
pagesdir = $(docdir)/docs
dist_pages_DATA = docs/installer.md docs/calibrator.md docs/sharing.md docs/protocol.md \
	docs/figures.md
examplesdir = $(docdir)/examples
dist_examples_SCRIPTS = examples/power-on.dila examples/power-off.dila examples/scope.dila \
	examples/16-9.dila examples/input-soak.dila examples/follow-content.dila

systemdunitdir = $(prefix)/lib/systemd/system
dist_systemdunit_DATA = systemd/dila-serve.service

bashdir = $(datadir)/bash-completion/completions
fishdir = $(datadir)/fish/vendor_completions.d
dist_bash_DATA = completions/dila
dist_zsh_DATA = completions/_dila
dist_fish_DATA = completions/dila.fish

# Built from the tarball, so that the package holds nothing that a release would lack.
deb: dist
	rm -rf deb && mkdir deb && tar -xzf $(distdir).tar.gz -C deb
	cd deb/$(distdir) && MAKEFLAGS= dpkg-buildpackage -b -us -uc
	mv deb/dila_*.deb . && rm -rf deb

c_files = $(shell cd $(srcdir) && find src ui cli tests -name '*.c')
tidy: $(c_files:%=tidy/%)
tidy/%:
	clang-tidy --quiet $(srcdir)/$* -- $(DEFS) $(librig_a_CPPFLAGS) $(AM_CFLAGS)
.PHONY: check-outside deb tidy bench soak fuzz

EXTRA_DIST = $(tables) ui/panels/list.def src/catalog/tables.awk ui/input/keymaps.awk bootstrap debian
CLEANFILES = generated/tables.c generated/keymaps.c

include tests/tests.am
