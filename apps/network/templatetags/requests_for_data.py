"""Makes the network model's requests for data into links to the fields that they name."""

from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString, mark_safe

from apps.network import leads
from apps.network.loading import register_gaps
from apps.network.nameplates.guesses import REQUEST

register = template.Library()


@register.simple_tag(takes_context=True)
def linked(context: Any, text: str) -> SafeString:
    """A message is stored as plain text. Whoever cannot edit the register is led to the object's page."""
    html = str(conditional_escape(text))
    for gap in register_gaps() if REQUEST in text else ():
        if gap.request in text:
            url = gap.item.get_absolute_url()
            if context["user"].can_edit:
                url = f"{reverse('equipment-edit', args=[gap.item.slug, gap.item.pk])}#id_{gap.fields[0]}"
            link = format_html('<a href="{}">{}</a>', url, gap.request)
            html = html.replace(conditional_escape(gap.request), link)
    for words, url in leads.found_in(text, context["user"].can_edit):
        html = html.replace(conditional_escape(words), format_html('<a href="{}">{}</a>', url, words))
    return mark_safe(html)
