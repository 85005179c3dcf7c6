#include "ui/widgets/view.h"

void view_add_spot(const struct view *view, struct canvas area, const char *format, ...)
{
    struct needs *needs = view->needs;
    if (needs->spot_count == SPOTS_MAX)
        return;
    struct spot *spot = &needs->spots[needs->spot_count++];
    va_list args;
    va_start(args, format);
    vsnprintf(spot->command, sizeof spot->command, format, args);
    va_end(args);
    spot->area = area;
}

void view_repaint_at(const struct view *view, usec when)
{
    view->needs->repaint_at = LESSER(view->needs->repaint_at, when);
}

void view_put_caret(const struct view *view, struct canvas canvas, int row, int column)
{
    view->needs->caret_row = canvas.top + row;
    view->needs->caret_column = canvas.left + LESSER(column, canvas.width - 1);
}

int view_key_for(const struct view *view, const char *command)
{
    return keymap_key_for(view->keymap, view->scope, command);
}
