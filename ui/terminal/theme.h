/* How each kind of thing looks. Nothing is told by colour alone. */
#ifndef DILA_UI_TERMINAL_THEME_H
#define DILA_UI_TERMINAL_THEME_H

#include "base/error.h"

enum style {
    STYLE_PLAIN,
    STYLE_FAINT,
    STYLE_FRAME,
    STYLE_TITLE,
    STYLE_KEY,
    STYLE_CHOSEN,
    STYLE_LIT,
    STYLE_GOOD,
    STYLE_WARNING,
    STYLE_BAD,
    STYLE_RED,
    STYLE_GREEN,
    STYLE_BLUE,
    STYLE_BLANK,
    STYLES,
};

enum theme_id { THEME_DEFAULT, THEME_DARK_ROOM, THEME_MONO, THEMES };

struct theme {
    enum theme_id id;
    bool unicode;
    unsigned attributes[STYLES];
};

bool theme_find(const char *name, enum theme_id *id, struct error *error);
const char *theme_name(enum theme_id id);
/* Needs the terminal. Without colours, or with NO_COLOR, every theme is mono. */
void theme_apply(struct theme *theme, enum theme_id id);

#endif
