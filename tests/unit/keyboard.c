/* From the terminal's bytes to keys. */
#include "rig.h"

#include "ui/terminal/decoder.h"

static void note(void *owner, const struct keypress *key)
{
    if (key->code == K_CLICK)
        text_printf(owner, "click@%d,%d ", key->row, key->column);
    else
        text_printf(owner, "%s%s ", key->pasted ? "~" : "", key_code_name(key->code).text);
}

/* A | in `input` is a pause of `pause` between two reads. */
static void assert_keys(const char *input, usec pause, const char *keys)
{
    struct text got = {0};
    struct decoder decoder = {.deliver = note, .owner = &got};
    usec now = SECONDS(1);
    for (const char *at = input; *at; at += *at == '|') {
        size_t length = strcspn(at, "|");
        decoder_feed(&decoder, (const uint8_t *)at, length, now);
        at += length;
        for (usec until = now + (*at ? pause : SECONDS(2)); now < until;)
            decoder_expire(&decoder, now += MS(1));
    }
    assert_string_equal(text_string(&got), keys);
    text_free(&got);
}

TEST(keys_of_each_kind_of_terminal)
{
    assert_keys("\033[A\033OB\033[1;2C\033[5~\033[Z\r\177\b", 0,
                "Up Down Right PageUp Shift-Tab Enter Backspace Backspace ");
    assert_keys("\033OP\033[11~\033[[A\033[[E\033[15~\033[17~\033[24~", 0,
                "F1 F1 F1 F5 F5 F6 F12 ");
    assert_keys("\033[<0;5;3M\033[<0;5;3m\033[M %#\033[?1;2cm", 0, "click@2,4 click@2,4 m ");
}

TEST(split_arrow_is_an_arrow_and_never_its_letters)
{
    assert_keys("\033|[|A", MS(10), "Up ");
    assert_keys("\033[|A", MS(400), "Up ");
    assert_keys("\033|[A", MS(400), "Esc Up ");
    assert_keys("\033|O|A", MS(400), "Esc Up ");
}

TEST(escape_acts_at_once_and_what_follows_it_is_not_lost)
{
    assert_keys("\033|m", MS(30), "Esc m ");
    assert_keys("\033\033q", 0, "Esc Esc q ");
    assert_keys("\033|O|y", MS(100), "Esc O y ");
    assert_keys("\033|[", MS(100), "Esc [ ");
}

TEST(paste_is_marked_with_or_without_brackets)
{
    assert_keys("\033[200~O|y\033[201~m", MS(500), "~O ~y m ");
    assert_keys("Oh yes|m", MS(200), "~O ~h ~Space ~y ~e ~s m ");
    assert_keys("jjjjkkkk", 0, "j j j j k k k k ");
    assert_keys("\033[200~a|m", SECONDS(5), "~a m ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_of_each_kind_of_terminal),
        cmocka_unit_test(split_arrow_is_an_arrow_and_never_its_letters),
        cmocka_unit_test(escape_acts_at_once_and_what_follows_it_is_not_lost),
        cmocka_unit_test(paste_is_marked_with_or_without_brackets),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
