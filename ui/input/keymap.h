/* Which command each key runs, on each panel. */
#ifndef DILA_UI_INPUT_KEYMAP_H
#define DILA_UI_INPUT_KEYMAP_H

#include "ui/terminal/keys.h"

enum { BINDINGS_MAX = 4096 };

struct binding {
    const char *scope; /* "global", or a panel's name */
    int code;
    char *command;
};

/* Starts zeroed. The owner calls keymap_free. */
struct keymap {
    struct binding *bindings;
    size_t count;
};

/* How the lines of a key map are judged. */
struct keymap_rules {
    /* The scope's own spelling, which must outlive the map; or NULL. */
    const char *(*find_scope)(const char *typed, struct error *error);
    bool (*check_command)(void *owner, const char *command, struct error *error);
    void *owner;
    const char *first_lines; /* bindings that come before the default map's; may be NULL */
};

struct builtin_keymap {
    const char *name;
    const char *const *lines; /* ends with NULL */
};

/* Made by the build from the keymaps folder. The first is the default. */
extern const struct builtin_keymap builtin_keymaps[3];

/* The default map, then `chosen` (a name, a file or NULL), then the user's own, each over the last.
 */
bool keymap_load(struct keymap *keymap, const char *chosen, const struct keymap_rules *rules,
                 struct error *error);
/* Lays `text` over the map, and cuts it up. */
bool keymap_parse(struct keymap *keymap, char *text, const char *name,
                  const struct keymap_rules *rules, struct error *error);
void keymap_free(struct keymap *keymap);

/* The binding in force on a panel, or NULL. */
const struct binding *keymap_find(const struct keymap *keymap, const char *panel, int code);
/* The latest-bound key that runs `command` on a panel, or 0. */
int keymap_key_for(const struct keymap *keymap, const char *panel, const char *command);

#endif
