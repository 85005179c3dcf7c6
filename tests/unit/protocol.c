/* Frames, the greeting and the notations. */
#include "rig.h"

#include "protocol/notation.h"
#include "protocol/sddp.h"

static void assert_bytes(const struct bytes *bytes, const char *hex)
{
    struct bytes wanted = hex_bytes(hex);
    assert_int_equal(bytes->length, wanted.length);
    assert_memory_equal(bytes->data, wanted.data, wanted.length);
}

static enum piece feed(struct collector *collector, const char *hex)
{
    struct bytes bytes = hex_bytes(hex);
    enum piece piece = PIECE_NONE;
    for (size_t i = 0; i < bytes.length; i++)
        piece = collector_feed(collector, bytes.data[i]);
    return piece;
}

static struct collector asking(const char *hex, enum expect expect, size_t size)
{
    struct collector collector;
    struct bytes request = hex_bytes(hex);
    collector_start(&collector, &request, expect, size);
    return collector;
}

TEST(noise_and_half_frames_are_skipped)
{
    struct collector collector = asking("3F 89 01 50 57 0A", EXPECT_REPLY, 0);
    assert_int_equal(feed(&collector, "FF 0A 06 89 02 50 57 0A 06 89 01 50 06 89 01 50 57 0A"),
                     PIECE_ACK);
    assert_int_equal(feed(&collector, "00 40 89 01 50 57 32 0A"), PIECE_ANSWER);
    assert_bytes(&collector.data, "32");
}

TEST(reply_needs_its_own_letters_and_an_ack_before_it)
{
    struct collector collector = asking("3F 89 01 50 57 0A", EXPECT_REPLY, 0);
    assert_int_equal(feed(&collector, "40 89 01 50 57 31 0A"), PIECE_STRAY);
    assert_int_equal(feed(&collector, "06 89 01 49 50 0A"), PIECE_STRAY);
    assert_int_equal(feed(&collector, "06 89 01 00 00 0A"), PIECE_STRAY);
}

TEST(reply_may_hold_a_zero_byte_or_have_the_header_of_an_ack)
{
    struct collector collector = asking("3F 89 01 53 43 0A", EXPECT_REPLY, 0);
    assert_int_equal(feed(&collector, "06 89 01 53 43 0A 40 89 01 53 43 00 0A"), PIECE_ANSWER);
    assert_bytes(&collector.data, "00");
    collector = asking("3F 89 01 49 46 53 56 0A", EXPECT_REPLY, 0);
    assert_int_equal(feed(&collector, "06 89 01 49 46 0A 06 89 01 49 46 30 33 0A"), PIECE_ANSWER);
    assert_bytes(&collector.data, "30 33");
}

TEST(name_comes_bare_or_framed)
{
    struct collector collector = asking("3F 89 01 49 4E 4D 31 0A", EXPECT_NAME, 10);
    assert_int_equal(feed(&collector, "06 89 01 49 4E 0A 40 42 43 20 20 20 20 20 20 20"),
                     PIECE_ANSWER);
    assert_bytes(&collector.data, "40 42 43 20 20 20 20 20 20 20");
    collector = asking("3F 89 01 49 4E 4D 31 0A", EXPECT_NAME, 10);
    assert_int_equal(
        feed(&collector, "06 89 01 49 4E 0A 40 89 01 49 4E 41 42 43 20 20 20 20 20 20 20 0A"),
        PIECE_ANSWER);
    assert_bytes(&collector.data, "41 42 43 20 20 20 20 20 20 20");
}

TEST(table_may_hold_what_looks_like_a_frame)
{
    struct collector collector = asking("3F 89 01 50 52 0A", EXPECT_TABLE, 7);
    assert_int_equal(feed(&collector, "06 89 01 50 52 0A 06 89 01 00 00 0A 0A"), PIECE_ANSWER);
    assert_bytes(&collector.data, "06 89 01 00 00 0A 0A");
}

TEST(password_forms)
{
    struct bytes request = greeting_request(PASSWORD_PLAIN, "secret12");
    assert_bytes(&request, "50 4A 52 45 51 5F 73 65 63 72 65 74 31 32 00 00");
    assert_int_equal(greeting_request(PASSWORD_PLAIN_16, "secret12").length, 22);
    assert_int_equal(greeting_request(PASSWORD_PLAIN, "elevenchars").length, 0);
    /* printf secret12JVCKWPJ | sha256sum */
    request = greeting_request(PASSWORD_SHA256, "secret12");
    assert_string_equal((const char *)request.data,
                        "PJREQ_190e4c9d3783cbcbc0215ef3dd93c7903a7ff0b0b4e7ac165cd16632fee5488c");
}

TEST(every_notation_reads_as_the_same_frame)
{
    static const char *const forms[] = {"21 89 01 50 57 31 0A",
                                        "2189015057310a",
                                        "21,89,01,50,57,31,0A",
                                        "0x21, 0x89, 0x1, 0x50, 0x57, 0x31, 0xA",
                                        "0x210x890x010x500x570x310x0A",
                                        "$21$89$01$50$57$31$0A",
                                        "\\x21\\x89\\x01\\x50\\x57\\x31\\x0A\\r",
                                        "!\\x89\\x01PW1\\n",
                                        "SEND_STRING dvProj, \"$21, $89, $01, $50, $57, $31, $0A\"",
                                        "\"$21,$89,$01,'PW1',$0A\""};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        struct bytes bytes;
        struct error error;
        assert_true(notation_read(forms[i], &bytes, &error) &&
                    notation_check_frame(&bytes, &error));
        assert_bytes(&bytes, "21 89 01 50 57 31 0A");
    }
}

TEST(a_bad_string_is_told_what_is_wrong)
{
    static const char *const cases[][2] = {{"21 89 01 5", "odd number"},
                                           {"21 89 zz", "not hex"},
                                           {"22 89 01 50 57 0A", "starts with 21"},
                                           {"21 88 01 50 57 0A", "89 01"},
                                           {"21 89 01 50 57 31", "ends with 0A"},
                                           {"21 89 01 50 0A", "two letters"},
                                           {"21 89 01 50 57 0A 21", "one frame"},
                                           {"\\x2", "two hex digits"},
                                           {"", "no bytes"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct bytes bytes;
        struct error error;
        assert_false(notation_read(cases[i][0], &bytes, &error) &&
                     notation_check_frame(&bytes, &error));
        assert_has(error.text, cases[i][1]);
    }
}

TEST(discovery_takes_only_projectors_and_keeps_their_text_harmless)
{
    static const char projector[] = "SDDP/1.0 200 OK\r\nhost: \"a\x1b[2J\"\r\nType: "
                                    "\"JVCKENWOOD:Projector\"\r\nModel: \"DLA-X5000\"\r\n";
    static const char other[] = "SDDP/1.0 200 OK\r\nType: \"acme:Amplifier\"\r\n";
    struct sddp_answer answer;
    assert_true(sddp_answer_read((const uint8_t *)projector, strlen(projector), &answer));
    assert_string_equal(answer.model.text, "DLA-X5000");
    assert_string_equal(answer.host.text, "a\\x1B[2J");
    assert_false(sddp_answer_read((const uint8_t *)other, strlen(other), &answer));
    assert_string_equal(sddp_search("127.0.0.1:5").text,
                        "SEARCH * SDDP/1.0\r\nHost: \"127.0.0.1:5\"\r\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(noise_and_half_frames_are_skipped),
        cmocka_unit_test(reply_needs_its_own_letters_and_an_ack_before_it),
        cmocka_unit_test(reply_may_hold_a_zero_byte_or_have_the_header_of_an_ack),
        cmocka_unit_test(name_comes_bare_or_framed),
        cmocka_unit_test(table_may_hold_what_looks_like_a_frame),
        cmocka_unit_test(password_forms),
        cmocka_unit_test(every_notation_reads_as_the_same_frame),
        cmocka_unit_test(a_bad_string_is_told_what_is_wrong),
        cmocka_unit_test(discovery_takes_only_projectors_and_keeps_their_text_harmless),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
