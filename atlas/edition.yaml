edition: atlas
root: ..
site: site/atlas
recheck: --sample 2000
