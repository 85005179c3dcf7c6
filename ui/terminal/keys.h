/* The keys of the keyboard, and their names in a key map. */
#ifndef DILA_UI_TERMINAL_KEYS_H
#define DILA_UI_TERMINAL_KEYS_H

#include "base/error.h"
#include "base/text.h"

#define CONTROL(letter) ((letter)&0x1F)

/* Below these, a key is the byte that it types. */
enum key_code {
    K_TAB = '\t',
    K_ENTER = '\r',
    K_ESCAPE = 0x1B,
    K_BACKSPACE = 0x7F,
    K_UP = 0x100,
    K_DOWN,
    K_RIGHT,
    K_LEFT,
    K_HOME,
    K_END,
    K_INSERT,
    K_DELETE,
    K_PAGE_UP,
    K_PAGE_DOWN,
    K_BACK_TAB,
    K_CENTER, /* the keypad's 5 */
    K_F1,
    K_F12 = K_F1 + 11,
    K_CLICK,
    K_WHEEL_UP,
    K_WHEEL_DOWN,
};

struct keypress {
    int code;
    bool pasted;
    int row, column; /* of a click, from 0 */
};

bool key_code_parse(const char *name, int *code, struct error *error);
struct phrase key_code_name(int code);
/* Shorter, with arrows drawn. */
struct phrase key_code_cap(int code);
bool key_code_is_text(int code);

#endif
