<?xml version="1.0" encoding="UTF-8"?>
{% set whole, entry = ("sitemapindex", "sitemap") if of_sitemaps else ("urlset", "url") %}
<{{ whole }} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
{% for location in locations %}
<{{ entry }}><loc>{{ location }}</loc></{{ entry }}>
{% endfor %}
</{{ whole }}>
