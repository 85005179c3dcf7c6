#include "protocol/infrared.h"

#include <math.h>

/* Lengths in cycles of the carrier, as in the Pronto code that JVC publishes for Menu. The protocol
 * repeats at a fixed period, so the last gap takes up what the bits leave. */
enum {
    CARRIER = 0x6D,
    LEAD_MARK = 0x141,
    LEAD_SPACE = 0xA0,
    MARK = 0x14,
    ZERO_SPACE = 0x14,
    ONE_SPACE = 0x3C,
    PERIOD = 1762,
    BITS = 16,
};

static const double cycle_usec = CARRIER * 0.241246;

void infrared_pronto(struct text *out, enum remote_code remote, uint8_t key)
{
    unsigned bits = (unsigned)remote | (unsigned)key << 8, used = MARK;
    text_printf(out, "0000 %04X 0001 %04X %04X %04X", CARRIER, BITS + 1, LEAD_MARK, LEAD_SPACE);
    for (unsigned i = 0; i < BITS; i++) {
        unsigned space = bits >> i & 1 ? ONE_SPACE : ZERO_SPACE;
        text_printf(out, " %04X %04X", MARK, space);
        used += MARK + space;
    }
    text_printf(out, " %04X %04X", MARK, PERIOD - used);
}

/* LIRC sends the high bit first, and JVC the low bit. */
static unsigned mirrored(unsigned byte)
{
    unsigned out = 0;
    for (unsigned i = 0; i < 8; i++)
        out = out << 1 | (byte >> i & 1);
    return out;
}

static long microseconds(int cycles)
{
    return lround(cycles * cycle_usec);
}

void infrared_lirc_head(struct text *out, enum remote_code remote, const char *model)
{
    text_printf(out,
                "begin remote\n"
                "  name          JVC_%s_%c\n"
                "  bits          8\n"
                "  flags         SPACE_ENC|CONST_LENGTH|NO_HEAD_REP\n"
                "  eps           30\n"
                "  aeps          100\n"
                "  frequency     %ld\n"
                "  header        %ld %ld\n"
                "  one           %ld %ld\n"
                "  zero          %ld %ld\n"
                "  ptrail        %ld\n"
                "  pre_data_bits 8\n"
                "  pre_data      0x%02X\n"
                "  gap           %ld\n"
                "  min_repeat    1\n"
                "  begin codes\n",
                model, remote == REMOTE_CODE_A ? 'A' : 'B', lround(1e6 / cycle_usec),
                microseconds(LEAD_MARK), microseconds(LEAD_SPACE), microseconds(MARK),
                microseconds(ONE_SPACE), microseconds(MARK), microseconds(ZERO_SPACE),
                microseconds(MARK), mirrored(remote), microseconds(PERIOD));
}

void infrared_lirc_key(struct text *out, const char *name, uint8_t key, const char *remark)
{
    text_printf(out, "    %-36s 0x%02X%s%s\n", name, mirrored(key), remark ? " # " : "",
                remark ? remark : "");
}

void infrared_lirc_tail(struct text *out)
{
    text_printf(out, "  end codes\nend remote\n");
}
