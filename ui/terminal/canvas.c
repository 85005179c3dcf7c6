#include "ui/terminal/canvas.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

static char ascii_for(const char *character, size_t length)
{
    static const struct {
        const char *glyphs;
        char plain;
    } fallbacks[] = {
        {"╭╮╰╯┼┤┬✓", '+'}, {"─━", '-'},  {"│", '|'},  {"█▓▇▆▅▄", '#'}, {"▁▂▃", '_'},
        {"²", '2'},        {"░·…", '.'}, {"▲↑", '^'}, {"▼↓", 'v'},     {"◀◂←⌫", '<'},
        {"▶▸→»", '>'},     {"●◆", '*'},  {"○", 'o'},  {"◐", '%'},      {"✗", 'x'},
    };
    for (size_t i = 0; i < COUNT_OF(fallbacks); i++)
        if (strstr(fallbacks[i].glyphs, phrase_of("%.*s", (int)length, character).text))
            return fallbacks[i].plain;
    return '?';
}

struct canvas canvas_screen(const struct theme *theme)
{
    return (struct canvas){theme, 0, 0, LINES, COLS};
}

struct canvas canvas_begin(const struct theme *theme, enum style style)
{
    bkgdset(' ' | (theme->attributes[style] & A_COLOR));
    erase();
    return canvas_screen(theme);
}

void canvas_end(int row, int column)
{
    curs_set(row >= 0);
    leaveok(stdscr, row < 0);
    if (row >= 0)
        move(row, column);
    refresh();
}

struct canvas canvas_part(struct canvas canvas, int row, int column, int height, int width)
{
    return (struct canvas){canvas.theme, canvas.top + row, canvas.left + column,
                           clamp(height, 0, canvas.height - row),
                           clamp(width, 0, canvas.width - column)};
}

static int put(struct canvas canvas, int row, int column, enum style style, const char *text)
{
    if (row < 0 || row >= canvas.height)
        return column + text_width(text);
    attrset(canvas.theme->attributes[style]);
    for (size_t length; *text && column < canvas.width; text += length) {
        length = utf8_length(text);
        wchar_t wide = (unsigned char)*text;
        if (length > 1 &&
            !(canvas.theme->unicode && mbrtowc(&wide, text, length, &(mbstate_t){0}) == length))
            wide = (unsigned char)ascii_for(text, length);
        int width = length ? wcwidth(wide) : -1;
        if (width <= 0) {
            wide = *text == '\t' ? ' ' : '?';
            width = 1;
            length = GREATER(length, 1);
        }
        if (column >= 0 && column + width <= canvas.width)
            mvaddnwstr(canvas.top + row, canvas.left + column, &wide, 1);
        column += width;
    }
    return column;
}

int draw(struct canvas canvas, int row, int column, enum style style, const char *format, ...)
{
    char text[1024];
    va_list args;
    va_start(args, format);
    vsnprintf(text, sizeof text, format, args);
    va_end(args);
    return put(canvas, row, column, style, text);
}

int draw_repeated(struct canvas canvas, int row, int column, enum style style, const char *glyph,
                  int count)
{
    for (int i = 0; i < count; i++)
        column = put(canvas, row, column, style, glyph);
    return column;
}

int text_width(const char *text)
{
    int width = 0;
    for (; *text; text++)
        width += (*text & 0xC0) != 0x80;
    return width;
}

void draw_centered(struct canvas canvas, int row, enum style style, const char *text)
{
    put(canvas, row, GREATER((canvas.width - text_width(text)) / 2, 0), style, text);
}

int draw_wrapped(struct canvas canvas, int row, enum style style, const char *text)
{
    int rows = 0;
    for (; *text && canvas.width > 0; rows++) {
        const char *end = text, *space = NULL;
        for (int used = 0; *end && *end != '\n' && used < canvas.width; used++) {
            end += GREATER(utf8_length(end), 1);
            if (*end == ' ')
                space = end;
        }
        if (*end && *end != '\n' && space)
            end = space;
        draw(canvas, row + rows, 0, style, "%.*s", (int)(end - text), text);
        text = end + strspn(end, " ");
        text += *text == '\n';
    }
    return rows;
}

void draw_fill(struct canvas canvas)
{
    attrset(canvas.theme->attributes[STYLE_PLAIN]);
    for (int row = 0; row < canvas.height; row++)
        mvhline(canvas.top + row, canvas.left, ' ', canvas.width);
}

struct canvas draw_outline(struct canvas canvas, enum style style)
{
    int bottom = canvas.height - 1, right = canvas.width - 1;
    for (int row = 0; row <= bottom; row++) {
        bool edge = row == 0 || row == bottom;
        put(canvas, row, 0, style, !edge ? "│" : row ? "╰" : "╭");
        draw_repeated(canvas, row, 1, style, "─", edge ? right - 1 : 0);
        put(canvas, row, right, style, !edge ? "│" : row ? "╯" : "╮");
    }
    return canvas_part(canvas, 1, 1, canvas.height - 2, canvas.width - 2);
}

struct canvas draw_box(struct canvas canvas, const char *title)
{
    draw_fill(canvas);
    struct canvas inside = draw_outline(canvas, STYLE_FRAME);
    if (*title)
        draw(canvas_part(canvas, 0, 0, 1, canvas.width - 2), 0, 2, STYLE_TITLE, " %s ", title);
    return inside;
}
