\newcommand\prose{The typesetter's office was a difficult place to find: ``Turn left at the well-known fountain,'' they
said, ``and afterwards follow the characteristically uninformative signposts---all 1,250 of them.'' We arrived, VAT
invoice in hand, shortly before the compositors had finished their extraordinarily leisurely waffles. }
