#include "protocol/sddp.h"

#include <string.h>
#include <strings.h>

#define SDDP_OK "SDDP/1.0 200 OK"
#define PROJECTOR_TYPE "JVCKENWOOD:Projector"

struct phrase sddp_search(const char *our_address)
{
    return phrase_of(SDDP_SEARCH "\r\nHost: \"%s\"\r\n", our_address);
}

struct phrase sddp_answer_write(const char *model, const char *host)
{
    return phrase_of(
        SDDP_OK
        "\r\nHost: \"%s\"\r\nType: \"" PROJECTOR_TYPE
        "\"\r\nPrimary-Proxy: \"projector\"\r\nManufacturer: \"JVCKENWOOD\"\r\nModel: \"%s\"\r\n",
        host, model);
}

static struct phrase header(const char *message, const char *name)
{
    size_t length = strlen(name);
    for (const char *line = message; (line = strchr(line, '\n'));) {
        line++;
        if (strncasecmp(line, name, length) == 0 && line[length] == ':') {
            const char *value = line + length + 1;
            value += strspn(value, " \t\"");
            return phrase_of_bytes((const uint8_t *)value, LESSER(strcspn(value, "\"\r\n"), 60));
        }
    }
    return phrase_of("%s", "");
}

bool sddp_answer_read(const uint8_t *data, size_t length, struct sddp_answer *answer)
{
    char message[2048] = "";
    memcpy(message, data, LESSER(length, sizeof message - 1));
    answer->model = header(message, "Model");
    answer->host = header(message, "Host");
    return starts_with(message, SDDP_OK) &&
           strcasecmp(header(message, "Type").text, PROJECTOR_TYPE) == 0;
}
