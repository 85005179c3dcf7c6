#include "ui/terminal/theme.h"

#include "base/names.h"

#include <curses.h>
#include <stdlib.h>

static const char *const names[THEMES] = {"default", "dark-room", "mono"};

enum { USUAL = -1 };

/* A colour for terminals with 256 and for those with 8, and attributes with and without colour. */
static const struct look {
    short rich, basic, dark;
    attr_t colored, mono;
} looks[STYLES] = {
    [STYLE_PLAIN] = {USUAL, USUAL, 124, A_NORMAL, A_NORMAL},
    [STYLE_FAINT] = {244, USUAL, 88, A_NORMAL, A_DIM},
    [STYLE_FRAME] = {240, COLOR_BLUE, 52, A_NORMAL, A_DIM},
    [STYLE_TITLE] = {USUAL, USUAL, 124, A_BOLD, A_BOLD},
    [STYLE_KEY] = {74, COLOR_CYAN, 160, A_NORMAL, A_BOLD},
    [STYLE_CHOSEN] = {74, COLOR_CYAN, 160, A_BOLD, A_BOLD},
    [STYLE_LIT] = {74, COLOR_CYAN, 88, A_REVERSE, A_REVERSE},
    [STYLE_GOOD] = {71, COLOR_GREEN, 124, A_NORMAL, A_NORMAL},
    [STYLE_WARNING] = {179, COLOR_YELLOW, 160, A_NORMAL, A_NORMAL},
    [STYLE_BAD] = {167, COLOR_RED, 160, A_BOLD, A_BOLD},
    [STYLE_RED] = {167, COLOR_RED, 160, A_NORMAL, A_NORMAL},
    [STYLE_GREEN] = {71, COLOR_GREEN, 124, A_NORMAL, A_NORMAL},
    [STYLE_BLUE] = {69, COLOR_BLUE, 88, A_NORMAL, A_NORMAL},
    [STYLE_BLANK] = {16, COLOR_BLACK, 16, A_NORMAL, A_NORMAL},
};

bool theme_find(const char *name, enum theme_id *id, struct error *error)
{
    const char *const *found = NAME_LOOKUP("theme", name, names, error);
    if (found)
        *id = (enum theme_id)(found - names);
    return found != NULL;
}

const char *theme_name(enum theme_id id)
{
    return names[id];
}

void theme_apply(struct theme *theme, enum theme_id id)
{
    const char *no_color = getenv("NO_COLOR");
    bool colored = id != THEME_MONO && has_colors() && !(no_color && *no_color),
         rich = COLORS >= 256;
    if (has_colors())
        use_default_colors();
    theme->id = id;
    for (enum style style = 0; style < STYLES; style++) {
        const struct look *look = &looks[style];
        bool dark = id == THEME_DARK_ROOM || style == STYLE_BLANK;
        int ink = rich ? look->rich : look->basic, paper = rich ? 16 : COLOR_BLACK;
        if (dark && style != STYLE_BLANK)
            ink = rich ? look->dark : COLOR_RED;
        theme->attributes[style] = colored ? look->colored : look->mono;
        /* Many terminals brighten bold red. */
        if (colored && dark && !rich)
            theme->attributes[style] &= ~A_BOLD;
        if (colored && (ink != USUAL || dark) &&
            init_pair((short)(style + 1), (short)ink, (short)(dark ? paper : USUAL)) == OK)
            theme->attributes[style] |= COLOR_PAIR(style + 1);
    }
}
