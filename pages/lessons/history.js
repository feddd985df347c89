// One entry in the browser's history for each card. Streamlit adds one for every URL parameter that the server
// changes, so turning a card would leave a trail of half-reset sliders for the Back button to land on.
export default function () {
  const push = History.prototype.pushState;
  const card = (address) => {
    const { pathname, searchParams } = new URL(address, location.href);
    return [pathname, searchParams.get("lesson"), searchParams.get("card")].join();
  };
  history.pushState = (state, unused, address) => {
    if (card(address) === card(location.href)) return history.replaceState(state, unused, address);
    push.call(history, state, unused, address);
    document.querySelector('[data-testid="stMain"]').scrollTo(0, 0); // on a phone the new card is above the picture
  };
  return () => delete history.pushState;
}
