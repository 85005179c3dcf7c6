/* A list to choose from, which typing narrows. */
#include "base/names.h"
#include "ui/overlays/overlay.h"

#include <stdlib.h>
#include <string.h>

struct item {
    char *label, *detail, *data;
};

struct picker {
    struct overlay overlay;
    struct phrase title, filter;
    struct item *items;
    size_t count;
    int cursor, scroll; /* among those that match */
    struct canvas list;
    bool root;
    answer_fn *chosen;
};

/* 0 for no match, and more for a better one. Every word typed has to be there. */
static int score(const struct item *item, const char *filter)
{
    for (const char *at = filter; *(at += strspn(at, " ")); at += strcspn(at, " "))
        if (!name_contains(item->label, phrase_of("%.*s", (int)strcspn(at, " "), at).text))
            return 0;
    return name_equal(filter, item->label) ? 3 : name_starts(item->label, filter) ? 2 : 1;
}

/* The caller frees. */
static size_t *matches(const struct picker *picker, int *count)
{
    size_t *order = allocate(picker->count * sizeof *order);
    int *scores = allocate(picker->count * sizeof *scores);
    *count = 0;
    for (size_t i = 0; i < picker->count; i++)
        scores[i] = score(&picker->items[i], picker->filter.text);
    for (int best = 3; best > 0; best--)
        for (size_t i = 0; i < picker->count; i++)
            if (scores[i] == best)
                order[(*count)++] = i;
    free(scores);
    return order;
}

static void draw_picker(struct ui *ui, struct overlay *overlay, const struct layout *layout)
{
    struct picker *picker = (struct picker *)overlay;
    struct canvas box = draw_box(layout->panel, picker->title.text);
    struct canvas list = picker->list = canvas_part(box, 2, 1, box.height - 2, box.width - 2);
    int count, detail_column = 16;
    size_t *order = matches(picker, &count);
    for (size_t i = 0; i < picker->count; i++)
        detail_column = GREATER(detail_column, text_width(picker->items[i].label) + 4);
    picker->scroll = clamp(picker->scroll, picker->cursor - list.height + 1, picker->cursor);
    for (int row = 0; row < list.height && picker->scroll + row < count; row++) {
        const struct item *item = &picker->items[order[picker->scroll + row]];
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
    overlay_put_caret(ui, box, 0, draw(box, 0, 3, STYLE_TITLE, "%s", picker->filter.text));
    if (!*picker->filter.text)
        draw(box, 0, 3, STYLE_FAINT, "type to narrow the list");
}

static void choose(struct ui *ui, struct picker *picker, const struct item *item)
{
    char *data = duplicate(item->data);
    answer_fn *chosen = picker->chosen;
    if (!picker->root)
        overlay_close(ui);
    chosen(ui, data, NULL);
    free(data);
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
        return code == K_HOME ? -(int)picker->count : (int)picker->count;
    default:
        return 0;
    }
}

static void picker_key(struct ui *ui, struct overlay *overlay, const struct keypress *key)
{
    struct picker *picker = (struct picker *)overlay;
    if (key->code == K_ESCAPE || (picker->root && key->code == 'q' && !*picker->filter.text)) {
        ui->quitting = picker->root;
        if (!picker->root)
            overlay_close(ui);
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
        choose(ui, picker, &picker->items[order[picker->cursor]]);
    free(order);
}

static void release(struct overlay *overlay)
{
    struct picker *picker = (struct picker *)overlay;
    for (size_t i = 0; i < picker->count; i++) {
        free(picker->items[i].label);
        free(picker->items[i].detail);
        free(picker->items[i].data);
    }
    free(picker->items);
}

struct picker *picker_open(struct ui *ui, const char *title, answer_fn *chosen)
{
    static const struct overlay kind = {draw_picker, picker_key, release,
                                        "\"↑↓\"=select;\"Enter\"=choose;\"Esc\"=leave",
                                        .takes_text = true};
    struct picker *picker = overlay_open(ui, &kind, sizeof *picker);
    picker->title = phrase_of("%s", title);
    picker->chosen = chosen;
    return picker;
}

void picker_add(struct picker *picker, const char *label, const char *detail, const char *data,
                bool current)
{
    if (current)
        picker->cursor = (int)picker->count;
    picker->items = grow(picker->items, picker->count, sizeof *picker->items);
    picker->items[picker->count++] =
        (struct item){duplicate(label), duplicate(detail), duplicate(data)};
}

void picker_make_root(struct picker *picker)
{
    picker->root = true;
}
