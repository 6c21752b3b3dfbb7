from typing import Any

from django.urls import path, reverse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.access import OWNERS
from analyses.models import Role
from analyses.web.api import ApiView, ObjectView, ProjectView
from analyses.web.links import absolute_url
from experts.authentication import signed_in
from experts.models import Invitation
from experts.services.invitations import DEFAULT_DAYS, MAX_DAYS, accept, invite, pending, send_invitation, withdraw
from experts.services.tokens import issue_token


class NewInvitationSerializer(serializers.Serializer[Any]):
    role = serializers.ChoiceField(Role.choices, default=Role.EXPERT.value)
    email = serializers.EmailField(max_length=254, required=False, allow_blank=True)
    days = serializers.IntegerField(min_value=1, max_value=MAX_DAYS, default=DEFAULT_DAYS)


class InvitationSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    role = serializers.ChoiceField(Role.choices)
    email = serializers.CharField()
    created_at = serializers.DateTimeField()
    expires_at = serializers.DateTimeField()


class IssuedInvitationSerializer(InvitationSerializer):
    token = serializers.CharField(help_text="Shown only this once.")
    link = serializers.CharField()
    emailed = serializers.BooleanField()


class AcceptanceSerializer(serializers.Serializer[Any]):
    token = serializers.CharField(max_length=100, help_text="The last part of the link.")
    username = serializers.CharField(max_length=150, required=False, help_text="For a caller without an account.")
    password = serializers.CharField(max_length=1000, required=False, trim_whitespace=False)


class JoinedSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(help_text="The membership's id.")
    project = serializers.IntegerField()
    username = serializers.CharField()
    role = serializers.ChoiceField(Role.choices)
    api_token = serializers.CharField(required=False, help_text="For a new account. Shown only this once.")


class Invitations(ProjectView):
    serializer_class = InvitationSerializer
    read_roles = write_roles = OWNERS

    @extend_schema(responses=InvitationSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        """Those that can still be used."""
        return self.reply_page(pending().filter(project=self.project))

    @extend_schema(request=NewInvitationSerializer, responses={201: IssuedInvitationSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        invitation, secret = invite(self.project, request.user, **self.validated(NewInvitationSerializer))
        link = absolute_url(request, reverse("join", args=[secret]))
        issued = {"token": secret, "link": link, "emailed": send_invitation(invitation, link)}
        return Response({**InvitationSerializer(invitation).data, **issued}, status=201)


class OneInvitation(ObjectView):
    queryset = Invitation.objects.all()
    serializer_class = InvitationSerializer
    read_roles = write_roles = OWNERS

    def delete(self, request: Request, invitation_id: int) -> Response:
        withdraw(self.object, request.user)
        return Response(status=204)


class Join(ApiView):
    permission_classes = [AllowAny]
    serializer_class = JoinedSerializer

    @extend_schema(request=AcceptanceSerializer, responses={201: JoinedSerializer})
    def post(self, request: Request) -> Response:
        """Accepts an invitation as the caller, or without credentials as a new user."""
        body = self.validated(AcceptanceSerializer)
        if request.user.is_authenticated:
            member, extra = accept(body["token"], signed_in(request)), {}
        else:
            member = accept(body["token"], username=body.get("username", ""), password=body.get("password", ""))
            extra = {"api_token": issue_token(member.user, "Issued on joining")[1]}
        joined = {"id": member.pk, "project": member.project_id, "username": str(member), "role": member.role}
        return Response(joined | extra, status=201)


urlpatterns = [
    path("projects/<int:project_id>/invitations/", Invitations.as_view(), name="invitations"),
    path("invitations/<int:invitation_id>/", OneInvitation.as_view(), name="invitation"),
    path("join/", Join.as_view(), name="join"),
]
