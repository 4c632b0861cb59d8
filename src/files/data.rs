//! Images, series and point lists to be measured.
