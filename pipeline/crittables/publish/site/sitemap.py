"""The address at which a site will be served, and its list of pages for search engines."""

import re
from urllib.parse import quote

from crittables.common.formatting import format_quoted
from crittables.publish.site.rendering import Renderer

_MOST_IN_A_SITEMAP = 50_000  # the protocol's limit
_ADDRESS = re.compile(r"(https?://[\w.-]+(?::\d+)?)(/[^?#]*)?", re.IGNORECASE)


def site_url(given: str) -> str:
    """The address of the site's folder, with its final slash."""
    match = _ADDRESS.fullmatch(given.strip())
    if not match:
        raise ValueError(
            f"--url must be the address of the site's folder, starting with https:// or http:// and "
            f"without ? or #, not {format_quoted(given)}"
        )
    path = (match[2] or "").removesuffix("/index.html").rstrip("/")
    return f"{match[1]}{quote(path, safe='/%')}/"


def write_sitemap(site: Renderer, url: str) -> None:
    locations = [url + address for address in sorted(site.pages) if not site.is_aside(address)]
    starts = range(0, len(locations), _MOST_IN_A_SITEMAP)
    if len(starts) == 1:
        site.render("sitemap.xml", "sitemap.xml", locations=locations, of_sitemaps=False)
        return
    names = [f"sitemap-{number}.xml" for number in range(1, len(starts) + 1)]
    for name, start in zip(names, starts, strict=True):
        part = locations[start : start + _MOST_IN_A_SITEMAP]
        site.render(name, "sitemap.xml", locations=part, of_sitemaps=False)
    site.render("sitemap.xml", "sitemap.xml", locations=[url + name for name in names], of_sitemaps=True)
