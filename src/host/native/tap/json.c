#include "json.h"

#include <stdarg.h>
#include <stdio.h>

static void add(VfBytes *json, const char *text) {
  vf_bytes_add(json, text, strlen(text));
}

static void add_quoted(VfBytes *json, const char *text) {
  if (!text) return add(json, "null");
  add(json, "\"");
  for (char escape[8]; *text; text++) {
    if (*text != '"' && *text != '\\' && (unsigned char)*text >= ' ') vf_bytes_add(json, text, 1);
    else vf_bytes_add(json, escape, (size_t)snprintf(escape, sizeof escape, "\\u%04x", (unsigned char)*text));
  }
  add(json, "\"");
}

void vf_json(VfBytes *json, const char *form, ...) {
  va_list values;
  va_start(values, form);
  for (; *form; form++) {
    char number[32] = "";
    if (*form != '%') vf_bytes_add(json, *form == '\'' ? "\"" : form, 1);
    else if (*++form == 's') add_quoted(json, va_arg(values, const char *));
    else if (*form == 'o') vf_json_object(json, va_arg(values, VfGObject *));
    else if (*form == 'b') add(json, va_arg(values, int) ? "true" : "false");
    else if (*form == 'u') snprintf(number, sizeof number, "%u", va_arg(values, unsigned));
    else if (*form == 'd') snprintf(number, sizeof number, "%d", va_arg(values, int));
    else snprintf(number, sizeof number, "\"%ju\"", (uintmax_t)(uintptr_t)va_arg(values, void *));
    add(json, number);
  }
  va_end(values);
}

void vf_record_json(uint32_t receiver, uint32_t kind, VfBytes *json, VfDelivery delivery) {
  vf_record_value(receiver, kind, 0, json->data, delivery);
  free(json->data);
}
