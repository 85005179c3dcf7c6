/* A list to choose from, which typing narrows. */
#include "base/names.h"
#include "ui/overlays/overlay.h"

#include <stdlib.h>
#include <string.h>

struct picker {
    struct overlay overlay;
    struct phrase title, filter;
    struct menu menu;
    int cursor, scroll; /* among those that match */
    struct canvas list;
    enum request_kind chosen;
};

/* 0 for no match, and more for a better one. Every word typed has to be there. */
static int score(const struct menu_item *item, const char *filter)
{
    for (const char *at = filter; *(at += strspn(at, " ")); at += strcspn(at, " "))
        if (!name_contains(item->label, phrase_of("%.*s", (int)strcspn(at, " "), at).text))
            return 0;
    return name_equal(filter, item->label) ? 3 : name_starts(item->label, filter) ? 2 : 1;
}

/* The caller frees. */
static size_t *matches(const struct picker *picker, int *count)
{
    size_t *order = allocate(picker->menu.count * sizeof *order);
    int *scores = allocate(picker->menu.count * sizeof *scores);
    *count = 0;
    for (size_t i = 0; i < picker->menu.count; i++)
        scores[i] = score(&picker->menu.items[i], picker->filter.text);
    for (int best = 3; best > 0; best--)
        for (size_t i = 0; i < picker->menu.count; i++)
            if (scores[i] == best)
                order[(*count)++] = i;
    free(scores);
    return order;
}

static void draw_picker(struct overlay *overlay, const struct view *view,
                        const struct layout *layout)
{
    struct picker *picker = (struct picker *)overlay;
    struct canvas box = draw_box(layout->panel, picker->title.text);
    const int room = GREATER(box.height - 3 - (int)picker->menu.count, 0),
              preface = draw_wrapped(canvas_part(box, 0, 1, room, box.width - 2), 0, STYLE_PLAIN,
                                     text_string(&picker->menu.preface));
    box = canvas_part(box, LESSER(preface, room), 0, box.height, box.width);
    struct canvas list = picker->list = canvas_part(box, 2, 1, box.height - 2, box.width - 2);
    int count, detail_column = 16;
    size_t *order = matches(picker, &count);
    for (size_t i = 0; i < picker->menu.count; i++)
        detail_column = GREATER(detail_column, text_width(picker->menu.items[i].label) + 4);
    picker->scroll = clamp(picker->scroll, picker->cursor - list.height + 1, picker->cursor);
    for (int row = 0; row < list.height && picker->scroll + row < count; row++) {
        const struct menu_item *item = &picker->menu.items[order[picker->scroll + row]];
        bool here = picker->scroll + row == picker->cursor;
        int end = draw(list, row, 0, here ? STYLE_CHOSEN : STYLE_PLAIN, "%s %s", here ? "▸" : " ",
                       item->label);
        draw(list, row,
             GREATER(end + 2, LESSER(detail_column, list.width - text_width(item->detail))),
             STYLE_FAINT, "%s", item->detail);
    }
    free(order);
    if (count == 0)
        draw(list, 0, 2, STYLE_FAINT, "Nothing matches.");
    if (count > list.height)
        draw(box, 0, box.width - 10, STYLE_FAINT, "%4d/%d", picker->cursor + 1, count);
    view_put_caret(view, box, 0, draw(box, 0, 3, STYLE_TITLE, "%s", picker->filter.text));
    if (!*picker->filter.text && !preface)
        draw(box, 0, 3, STYLE_FAINT, "type to narrow the list");
}

static void choose(const struct picker *picker, const struct menu_item *item,
                   struct ui_requests *requests)
{
    if (picker->chosen != REQUEST_START)
        overlay_request_close(requests);
    request_add(requests, picker->chosen, "%s", item->data);
}

static int movement(const struct picker *picker, int code)
{
    switch (code) {
    case K_UP:
    case K_WHEEL_UP:
    case CONTROL('P'):
        return -1;
    case K_DOWN:
    case K_TAB:
    case K_WHEEL_DOWN:
    case CONTROL('N'):
        return 1;
    case K_PAGE_UP:
    case K_PAGE_DOWN:
        return code == K_PAGE_UP ? -picker->list.height : picker->list.height;
    case K_HOME:
    case K_END:
        return code == K_HOME ? -(int)picker->menu.count : (int)picker->menu.count;
    default:
        return 0;
    }
}

static void picker_key(struct overlay *overlay, const struct view *view, const struct keypress *key,
                       struct ui_requests *requests)
{
    struct picker *picker = (struct picker *)overlay;
    bool root = picker->chosen == REQUEST_START;
    (void)view;
    if (key->code == K_ESCAPE || (root && key->code == 'q' && !*picker->filter.text)) {
        request_add(requests, root ? REQUEST_KEYED : REQUEST_CLOSE, "quit");
        return;
    }
    if (overlay_edit(&picker->filter, key))
        picker->cursor = 0;
    int count, row = key->row - picker->list.top;
    size_t *order = matches(picker, &count);
    bool hit = key->code == K_CLICK && key->column >= picker->list.left && row >= 0 &&
               row < picker->list.height && picker->scroll + row < count;
    picker->cursor = clamp(
        hit ? picker->scroll + row : picker->cursor + movement(picker, key->code), 0, count - 1);
    if (count && (hit || key->code == K_ENTER))
        choose(picker, &picker->menu.items[order[picker->cursor]], requests);
    free(order);
}

static void release(struct overlay *overlay)
{
    menu_free(&((struct picker *)overlay)->menu);
}

struct overlay *picker_new(const char *title, struct menu *menu, enum request_kind chosen)
{
    static const struct overlay kind = {draw_picker, picker_key, release,
                                        "\"↑↓\"=select;\"Enter\"=choose;\"Esc\"=leave",
                                        .takes_text = true};
    struct picker *picker = overlay_new(&kind, sizeof *picker);
    picker->title = phrase_of("%s", title);
    picker->chosen = chosen;
    picker->menu = *menu;
    picker->cursor = (int)menu->current;
    *menu = (struct menu){0};
    return &picker->overlay;
}

void picker_add(struct overlay *overlay, const char *label, const char *detail, const char *data)
{
    struct picker *picker = (struct picker *)overlay;
    picker->filter = (struct phrase){""};
    picker->cursor = (int)picker->menu.count;
    menu_add(&picker->menu, label, detail, data, false);
}
