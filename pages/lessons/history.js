// One entry in the browser's history for each card. Streamlit adds one for every URL parameter that the server
// changes, so turning a card would leave a trail of half-reset sliders for the Back button to land on.
export default function () {
  const push = History.prototype.pushState;
  const card = ({ searchParams }) => `${searchParams.get("lesson")} ${searchParams.get("card")}`;

  // It stays in place for good, and leaves the other pages alone.
  history.pushState = (state, unused, address) => {
    const from = new URL(location.href);
    const to = new URL(address, from);
    const inLessons = [from, to].every((url) => url.pathname.endsWith("/lessons"));
    if (inLessons && card(from) === card(to)) return history.replaceState(state, unused, address);
    push.call(history, state, unused, address);
    // On a phone the new card lies above the picture that was in view.
    if (inLessons) document.querySelector('[data-testid="stMain"]').scrollTo(0, 0);
  };
}
