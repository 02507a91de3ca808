// An old link is taken at the front page too, since few will know to ask `forward.html`.

if (askedAddress() !== undefined) location.replace(`forward.html${location.search}${location.hash}`);
