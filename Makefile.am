AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src -I$(srcdir) $(CORE_CFLAGS) \
	$(filter-out -D_XOPEN_SOURCE% -D_DEFAULT_SOURCE,$(TERMINAL_CFLAGS)) -DNCURSES_WIDECHAR=1
AM_CFLAGS = -std=c11 -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wwrite-strings -Wvla -Wno-missing-field-initializers

bin_PROGRAMS = dila dila-sim
noinst_LIBRARIES = libdila.a libui.a
include sources.am

nodist_libdila_a_SOURCES = generated/tables.c
nodist_libui_a_SOURCES = generated/keymaps.c
dila_LDADD = libui.a libdila.a $(CORE_LIBS) $(TERMINAL_LIBS)
dila_sim_SOURCES = src/sim/main.c
dila_sim_LDADD = libdila.a $(CORE_LIBS)

tables = src/catalog/models.tsv src/catalog/traits.tsv src/catalog/choices.tsv \
	src/catalog/settings.tsv src/catalog/keys.tsv src/catalog/profiles.tsv
keymapdir = $(pkgdatadir)/keymaps
dist_keymap_DATA = keymaps/default keymaps/vi keymaps/numpad
generate = $(AM_V_GEN)$(MKDIR_P) generated && $(AWK) -f $^ >$@.new && mv $@.new $@

generated/tables.c: src/catalog/tables.awk $(tables)
	$(generate)
generated/keymaps.c: ui/keymaps.awk $(dist_keymap_DATA)
	$(generate)

EXTRA_DIST = $(tables) src/catalog/tables.awk ui/keymaps.awk
CLEANFILES = generated/tables.c generated/keymaps.c
