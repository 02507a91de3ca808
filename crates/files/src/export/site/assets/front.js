// The site's own address answers for old links too, so that it is the only one to hand out.

if (askedAddress() !== undefined) location.replace(`forward.html${location.search}${location.hash}`);
